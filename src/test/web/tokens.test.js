import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { LAMP, openPage, startBrowser, startGateway } from './harness.js';

const secretOf = (scope) => `${scope}-0123456789abcdef`;

let gateway, browser, home;
before(async () => {
  const tokens = ['read', 'metrics'].flatMap((scope, i) => [
    `--gattway.tokens[${i}].scope=${scope}`,
    `--gattway.tokens[${i}].secret=${secretOf(scope)}`,
  ]);
  [gateway, browser] = await Promise.all([startGateway('--spring.webflux.base-path=/ble', ...tokens), startBrowser()]);
  home = `${gateway.url}/ble`;
});
after(() => Promise.all([gateway.stop(), browser.close()]));

async function signIn(page, token) {
  await page.getByLabel('Token').fill(token);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

test('under a base path, the dashboard asks for a token and keeps it out of URLs and commands', async (t) => {
  const page = await openPage(t, browser);
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  page.on('websocket', (socket) => urls.push(socket.url()));
  await page.goto(`${home}#/devices/${LAMP}/characteristics/fff2`);
  await signIn(page, 'wrong');
  await page.getByText('That token is not valid.').waitFor();
  await signIn(page, secretOf('metrics'));
  await page.getByText('scope read').waitFor();
  await signIn(page, secretOf('read'));

  await page.getByLabel('Value to write').fill('01');
  await page.getByRole('button', { name: 'Write', exact: true }).click();
  await page.getByText('This needs a token with the scope write.').waitFor();
  await page.reload();
  await page.getByLabel('Copy as curl: read').click();
  assert.match(
    await page.locator('.toast code').textContent(),
    /^curl -H "Authorization: Bearer \$GATTWAY_TOKEN" .*\/ble\/api/,
  );
  assert.ok(urls.some((url) => url.includes('ticket=')) && !urls.some((url) => url.includes(secretOf('read'))));

  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
});

test('the chooser asks for a token', async (t) => {
  const page = await openPage(t, browser, `${home}/examples/heart-rate.html`);
  await page.getByRole('button', { name: 'Connect' }).click();
  await signIn(page, secretOf('read'));
  await page.getByRole('button', { name: /Heart strap/ }).click();
  await page.locator('#rate', { hasText: /^7\d$/ }).waitFor();
});
