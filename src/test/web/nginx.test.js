import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { eventually, LAMP, openPage, startBrowser, startGateway, STRAP, temporaryDirectory } from './harness.js';
import { shipped, startNginx } from './nginx.js';

/** Unlike localhost it is no secure context, so the browser sends no Sec-Fetch-Site. */
const NAME = 'gateway.example.org';
const SECRET = 'admin-0123456789abcdef';
const AUTHORIZED = { Authorization: `Bearer ${SECRET}` };
const BRIGHTNESS = `/api/v1/devices/${LAMP}/characteristics/fff2/value`;
const REMEDY = /must pass on the headers Host \(with its port\), Upgrade and Connection/;
const MAX_SOCKETS = 4;

/** `trusting` is set up as docs/access.md says. `plain` has no tokens, ignores forwarded headers, and is under /ble. */
let trusting, plain, browser;
before(async () => {
  [trusting, plain, browser] = await Promise.all([
    startGateway(
      '--gattway.tokens[0].scope=admin',
      `--gattway.tokens[0].secret=${SECRET}`,
      '--server.request.header.forwarded.strategy=framework',
      '--server.request.header.forwarded.use-prefix=true',
    ),
    startGateway(
      '--spring.webflux.base-path=/ble',
      `--gattway.allowed-hosts=${NAME}`,
      `--gattway.http.max-sockets=${MAX_SOCKETS}`,
    ),
    startBrowser(`--host-resolver-rules=MAP ${NAME} 127.0.0.1`, '--no-proxy-server'),
  ]);
});
after(() => Promise.all([trusting.stop(), plain.stop(), browser.close()]));

/** The list comes by REST, and the value over the WebSocket. */
async function expectDashboard(t, home, token) {
  const page = await openPage(t, browser, `${home}#/devices/${LAMP}/characteristics/fff2`, { ignoreHTTPSErrors: true });
  if (token) {
    await page.getByLabel('Token').fill(token);
    await page.getByRole('button', { name: 'Sign in' }).click();
  }
  await page.getByText('Heart strap').waitFor();
  await page.getByLabel('Value to write').waitFor();
  assert.equal(await page.locator('.banner').textContent(), '');
  return page;
}

/** Unlike fetch, it can come from another address of loopback. */
async function send(port, method, path, headers, body) {
  const request = http.request({ host: '127.0.0.1', localAddress: '127.0.0.2', port, method, path, headers });
  const [response] = await once(request.end(body), 'response');
  return response.resume();
}

const expectLogged = (gateway, pattern) => eventually(() => assert.match(gateway.log.join('\n'), pattern));

test('the shipped file carries the dashboard and an event stream on a port that is not 80', async (t) => {
  const page = await expectDashboard(t, `http://${NAME}:${await startNginx(t, shipped(trusting))}/`, SECRET);
  const event = await page.evaluate(
    async ([headers, strap]) => {
      const { ticket } = await (await fetch('api/v1/tickets', { method: 'POST', headers })).json();
      const stream = new EventSource(`api/v1/devices/${strap}/characteristics/2a37/notifications?ticket=${ticket}`);
      return new Promise((resolve, reject) => {
        stream.addEventListener('notification', ({ data }) => resolve(JSON.parse(data)));
        stream.onerror = () => reject(new Error('The stream failed.'));
      });
    },
    [AUTHORIZED, STRAP],
  );
  assert.equal(event.device, STRAP);
});

test('it may end TLS and strip a prefix', async (t) => {
  const pem = join(temporaryDirectory(t), 'both.pem');
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${NAME} -keyout ${pem} -out ${pem}`;
  execFileSync('openssl', request.split(' '), { stdio: 'pipe' });
  const site = shipped(trusting, {
    'listen 80;': `listen 80 ssl; ssl_certificate ${pem}; ssl_certificate_key ${pem};`,
    'location / ': 'location /ble/ ',
    ':8080;': ':8080/;',
    'Prefix ""': 'Prefix /ble',
  });
  const port = await startNginx(t, site);
  const page = await expectDashboard(t, `https://${NAME}:${port}/ble/`, SECRET);
  assert.match(await page.evaluate(async () => (await fetch('swagger-ui.html')).url), /^https:.*\/ble\/swagger-ui\//);
});

test('it may pass a prefix on', async (t) => {
  const port = await startNginx(t, shipped(plain, { 'location / ': 'location /ble/ ' }));
  await expectDashboard(t, `http://${NAME}:${port}/ble`);
});

test("the gateway sees the client's address, and none of the client's own forwarded headers", async (t) => {
  const port = await startNginx(t, shipped(trusting));
  const forged = {
    Forwarded: 'for=192.0.2.1;host=evil.example',
    'X-Forwarded-For': '192.0.2.2',
    'X-Forwarded-Host': 'evil.example',
    'X-Forwarded-Prefix': '/evil',
    ...AUTHORIZED,
  };
  assert.equal((await send(port, 'PUT', BRIGHTNESS, forged, '{"hex":"01"}')).statusCode, 204);
  await expectLogged(trusting, /action=write .*from='127\.0\.0\.2'/);
  assert.equal((await send(port, 'GET', BRIGHTNESS, { ...forged, Origin: 'http://evil.example' })).statusCode, 403);
  assert.match((await send(port, 'GET', '/swagger-ui.html', forged)).headers.location, /^\/swagger-ui\//);
});

test("a large body meets the gateway's limit, and not nginx's", async (t) => {
  const url = `http://127.0.0.1:${await startNginx(t, shipped(trusting))}${BRIGHTNESS}`;
  const put = (size) => fetch(url, { method: 'PUT', headers: AUTHORIZED, body: '{"hex":"01"}'.padEnd(size) });
  assert.equal((await put(4 * 2 ** 20)).status, 204);
  assert.equal((await (await put(4 * 2 ** 20 + 1)).json()).code, 'value-too-long');
});

const UPGRADE = 'proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection upgrade;';
const foreign = (origin) => `Pages of '${origin}' may not call the gateway at '127.0.0.1:${plain.port}'`;
const MISTAKES = [
  ['a bare proxy_pass', 'localhost', '', foreign],
  ['a proxy with no Host', NAME, UPGRADE, foreign],
  ['a proxy with no Upgrade', NAME, 'proxy_set_header Host $http_host;', () => 'handshake came with no Upgrade header'],
];
for (const [mistake, host, lines, cause] of MISTAKES) {
  test(`behind ${mistake} on ${host}, the dashboard and the log give the remedy`, async (t) => {
    const port = await startNginx(t, `server { listen 80; location / { proxy_pass ${plain.url}; ${lines} } }`);
    const origin = `http://${host}:${port}`;
    const page = await openPage(t, browser, `${origin}/ble/`);

    await page.getByRole('alert').filter({ hasText: REMEDY }).waitFor();
    assert.doesNotMatch(await page.locator('body').innerText(), /cannot be reached|Offline|Sign in/);
    await expectLogged(plain, new RegExp(`${cause(origin)}.*${REMEDY.source}`));
  });
}

test('when all sockets are taken, the proxy is not blamed', async (t) => {
  const page = await openPage(t, browser, `http://${NAME}:${await startNginx(t, shipped(plain))}/ble/gattway.js`);
  const failure = await page.evaluate(async (most) => {
    const { Gateway } = await import(location.href);
    for (let opened = 0; opened <= most; opened++) {
      const client = new Gateway();
      if (!(await client.subscribe('/events', () => {}).catch(() => null))) return client.failure.problem;
    }
  }, MAX_SOCKETS);
  assert.equal(failure.reason, 'socket-refused');
  assert.match(failure.detail, /gattway\.http\.max-sockets/);
});

test('when nginx has no gateway behind it, that is what the dashboard says', async (t) => {
  const site = shipped(plain, { 'location / ': 'location /ble/api/ { return 502; } location / ' });
  const page = await openPage(t, browser, `http://${NAME}:${await startNginx(t, site)}/ble/`);
  await page.getByRole('alert').filter({ hasText: 'The gateway cannot be reached' }).waitFor();
});
