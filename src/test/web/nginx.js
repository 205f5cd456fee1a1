// The nginx on the path, or in $NGINX, on a spare port of loopback.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { eventually, temporaryDirectory } from './harness.js';

/** deploy/nginx/gattway.conf for this gateway, with the edits that a user would make. Each replaces one text. */
export function shipped(gateway, edits = {}) {
  let text = readFileSync('deploy/nginx/gattway.conf', 'utf8');
  for (const [from, to] of [...Object.entries(edits), ['127.0.0.1:8080', `127.0.0.1:${gateway.port}`]]) {
    assert.ok(text.includes(from), from);
    text = text.replace(from, () => to);
  }
  return text;
}

/** Serves a file of conf.d for one test, and gives the port that stands in for its port 80. */
export async function startNginx(t, site) {
  const home = temporaryDirectory(t);
  const port = await sparePort();
  assert.match(site, /listen 80\b/);
  writeFileSync(join(home, 'site.conf'), site.replace('listen 80', `listen 127.0.0.1:${port}`));
  const buffers = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  writeFileSync(
    join(home, 'nginx.conf'),
    `daemon off; master_process off; pid pid; error_log stderr crit; events {}
    http { access_log off; ${buffers.join(' ')} include site.conf; }`,
  );
  const flags = ['-p', home, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = spawn(process.env.NGINX ?? 'nginx', flags, { stdio: 'inherit' });
  await once(nginx, 'spawn');
  t.after(() => nginx.kill('SIGKILL'));
  await eventually(async () => {
    const socket = net.connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  });
  return port;
}

async function sparePort() {
  const server = net.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
