import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['target/'] },
  js.configs.recommended,
  { rules: { eqeqeq: ['error', 'smart'], 'prefer-const': 'error' } },
  { files: ['src/main/web/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/test/web/**', 'tools/bench/*.js'],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
