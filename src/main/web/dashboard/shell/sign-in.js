import { h } from '../../client/dom.js';
import { GatewayError } from '../../client/error.js';
import { Gateway } from '../../client/gateway.js';
import { gateway, useToken } from '../common/session.js';
import { store } from '../common/store.js';
import { emptyState, Notice } from '../common/widgets.js';

export function needsSignIn() {
  const code = store.problem?.code;
  // With no token, it is the page's address that is forbidden, and no token would help.
  return code === 'unauthenticated' || (code === 'forbidden' && gateway.hasToken);
}

export function signInForm() {
  const notice = new Notice();
  const token = h('input', { type: 'password', required: true, autocomplete: 'current-password' });
  const lasting = h('input', { type: 'checkbox' });
  const submit = h('button', { className: 'primary' }, 'Sign in');
  const form = h(
    'form',
    { className: 'stack' },
    h('label', { className: 'field' }, 'Token', token),
    h('label', {}, lasting, ' Stay signed in on this browser'),
    submit,
    notice.element,
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    notice.attempt(submit, async () => {
      await check(token.value.trim());
      await useToken(token.value.trim(), lasting.checked);
      store.restart();
    });
  };
  if (store.problem?.code === 'forbidden') {
    notice.show(store.problem.message, 'bad');
  } else if (gateway.hasToken) {
    notice.show('The token that was in use is no longer valid.', 'bad');
  }
  queueMicrotask(() => token.focus());
  const advice = 'This gateway takes a token: one of the secrets under gattway.tokens in its settings, or a JWT.';
  return emptyState('Sign in', h('p', {}, advice), form);
}

/** @param {string} token */
async function check(token) {
  const invalid = new Error('That token is not valid.');
  if (!/^[!-~]+$/.test(token)) {
    throw invalid;
  }
  try {
    await new Gateway({ token }).request('POST', '/tickets');
  } catch (error) {
    throw error instanceof GatewayError && error.code === 'unauthenticated' ? invalid : error;
  }
}
