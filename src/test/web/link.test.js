import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, HUB, LAMP, openPage, startBrowser, startGateway, STRAP } from './harness.js';

const SERIAL = 'C0:FF:EE:00:00:04';

const secretOf = (scope) => `${scope}-0123456789abcdef`;

let gateway, browser;
before(async () => {
  const tokens = ['read', 'write'].flatMap((scope, i) => [
    `--gattway.tokens[${i}].scope=${scope}`,
    `--gattway.tokens[${i}].secret=${secretOf(scope)}`,
  ]);
  [gateway, browser] = await Promise.all([startGateway(...tokens), startBrowser()]);
});
after(() => Promise.all([gateway.stop(), browser.close()]));

const button = (page, name) => page.getByRole('button', { name, exact: true });
const card = (page) => page.getByRole('region', { name: 'Link', exact: true });

async function signIn(page, scope) {
  await page.getByLabel('Token').fill(secretOf(scope));
  await button(page, 'Sign in').click();
}

/** Connects to a device, with the answers of some routes changed as the functions say. */
async function open(t, device, scope, changes = {}) {
  const page = await openPage(t, browser);
  for (const [path, change] of Object.entries(changes)) {
    await page.route(`**/api/v1${path}`, async (route) => {
      const response = await route.fetch();
      await route.fulfill(response.ok() ? { json: change(await response.json()) } : { response });
    });
  }
  await page.goto(`${gateway.url}/#/devices/${device}`);
  await signIn(page, scope);
  await button(page, 'Connect').click();
  await page.locator('.attribute').first().waitFor();
  return page;
}

async function factsOn(page) {
  const rows = await card(page).locator('dl > div').allInnerTexts();
  return Object.fromEntries(rows.map((row) => row.split('\n')));
}

test('a preset changes the link, which is shown only while it is up', async (t) => {
  const page = await open(t, LAMP, 'write');
  await button(page, 'Low power').click();
  await eventually(async () => {
    const { RSSI, ...rest } = await factsOn(page);
    assert.match(RSSI, /^-\d+ dBm$/);
    assert.deepEqual(rest, { MTU: '247', Interval: '120 ms', Latency: '2', Timeout: '5000 ms', PHY: 'LE 1M' });
  });
  await button(page, 'Disconnect').click();
  await card(page).waitFor({ state: 'hidden' });
});

test('the presets go away for a token that may not write', async (t) => {
  const page = await open(t, HUB, 'read');
  await button(page, 'Fast').click();
  await card(page).getByText('This needs a token with the scope write.').waitFor();
  await button(page, 'Fast').waitFor({ state: 'hidden' });
  assert.match((await factsOn(page)).RSSI, /dBm/);
});

test('with only the RSSI, that is kept live and no preset is offered', async (t) => {
  let rssi = -41;
  const page = await open(t, STRAP, 'write', {
    '/adapters': (adapters) => adapters.map((adapter) => ({ ...adapter, abilities: ['rssi', 'channels'] })),
    '/devices/*/connection': ({ state }) => ({ state, rssi, interval: null, latency: null, phy: null }),
  });
  await eventually(async () => assert.deepEqual(await factsOn(page), { RSSI: '-41 dBm' }));
  rssi = -87;
  await eventually(async () => assert.deepEqual(await factsOn(page), { RSSI: '-87 dBm' }));
  assert.equal(await button(page, 'Fast').count(), 0);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});

test('with no link control, the MTU is shown with the RSSI that was last heard', async (t) => {
  const page = await open(t, SERIAL, 'write', {
    '/adapters': (adapters) => adapters.map((adapter) => ({ ...adapter, abilities: [] })),
    '/devices/*/connection': ({ state, mtu }) => ({ state, mtu, rssi: null, interval: null, phy: null }),
  });
  await eventually(async () => assert.deepEqual(await factsOn(page), { MTU: '247', RSSI: '-67 dBm' }));
  await card(page).getByText('the last one heard').waitFor();
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});
