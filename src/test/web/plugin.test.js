// The manual's plug-in, built and run by its own commands where there is nothing but the jar.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { LAMP, runGateway, temporaryDirectory } from './harness.js';

const manual = readFileSync('docs/plugins.md', 'utf8');
const blocks = (language) =>
  [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);

test("the manual's plug-in", async (t) => {
  const cwd = temporaryDirectory(t);
  const [build, start, startOnOnePath] = blocks('sh');
  copyFileSync('target/gattway.jar', join(cwd, 'gattway.jar'));
  writeFileSync(join(cwd, 'ReadOnly.java'), blocks('java')[0]);
  execFileSync('sh', ['-ec', build], { cwd });

  const launch = `${resolve('deploy/launch')} gattway.jar cache`;
  for (const [way, command] of [
    ['from the jar', start],
    ['under deploy/launch', start.replace('java -jar gattway.jar', launch)],
    ['on one class path with the gateway', startOnOnePath],
  ]) {
    await t.test(`works ${way}`, async (t) => {
      const env = { ...process.env, SERVER_PORT: '0', XDG_STATE_HOME: cwd, JAVA_OPTS: '-Xshare:on' };
      const gateway = await runGateway('sh', ['-c', `exec ${command}`], { cwd, env });
      t.after(gateway.stop);
      const write = gateway.call('PUT', `/devices/${LAMP}/characteristics/fff2/value`, { hex: '40' });
      await assert.rejects(write, /C0:FF:EE:00:00:03 is read-only/);
      await gateway.call('GET', `/devices/${LAMP}/characteristics/fff2/value`);
      assert.doesNotMatch(gateway.log.join('\n'), / WARN /);
    });
  }
});
