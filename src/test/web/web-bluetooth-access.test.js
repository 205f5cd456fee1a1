import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { eventually, startBrowser, startGateway, startProxy, temporaryDirectory } from './harness.js';
import { choose, openSite, startSite, TAG, TICKER } from './web-bluetooth-site.js';

/* global device, scan, failureOf, next */

const READ = 'read-0123456789abcdef';
const LIMITED = 'limited-0123456789abcdef';

let gateway, browser, site;
const pageFor = (url) => `<script src="${url}/web-bluetooth.js"></script><body><h1>A page</h1>`;

before(async () => {
  site = await startSite((path) => pageFor(new URL(path, site.url).searchParams.get('gateway') ?? gateway.url));
  const settings = [
    `--gattway.allowed-origins=${site.url}`,
    '--gattway.simulator.devices=src/test/web/web-bluetooth-devices',
    '--gattway.tokens[0].scope=read',
    `--gattway.tokens[0].secret=${READ}`,
    '--gattway.tokens[1].scope=write',
    `--gattway.tokens[1].secret=${LIMITED}`,
    `--gattway.tokens[1].devices=${TICKER}`,
  ];
  [gateway, browser] = await Promise.all([startGateway(...settings), startBrowser()]);
});
after(() => Promise.all([gateway.stop(), browser.close(), site.stop()]));

async function signIn(page, token, { lasting = false } = {}) {
  await page.getByLabel('Token').fill(token);
  await page.getByLabel('Stay signed in').setChecked(lasting);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

/** A page whose user has signed in and has chosen the tag. */
async function openSignedIn(t, options) {
  const page = await openSite(t, browser, site.url);
  await Promise.all([choose(page, TAG), signIn(page, READ, options)]);
  return page;
}

async function newTab(page, url = site.url) {
  const tab = await page.context().newPage();
  await tab.goto(url);
  return tab;
}

const reconnect = (page) =>
  page.evaluate(() => failureOf(async () => (await navigator.bluetooth.getDevices())[0].gatt.connect()));
const stored = (page) => page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));

test('a token lasts for its tab, and another tab asks once for all the calls that wait', async (t) => {
  const page = await openSignedIn(t);
  await page.reload();
  assert.equal(await reconnect(page), 'no failure');

  const tab = await newTab(page);
  const scanning = tab.evaluate(
    async () => (await navigator.bluetooth.requestLEScan({ filters: [{ name: 'x' }] })).active,
  );
  const connecting = reconnect(tab);
  await signIn(tab, 'wrong');
  await tab.getByText('That token is not valid.').waitFor();
  assert.doesNotMatch(await stored(tab), /wrong/);
  await signIn(tab, READ);
  assert.deepEqual([await scanning, await connecting], [true, 'no failure']);
});

test('a lasting token serves every tab but no other gateway, and signing out removes it from all', async (t) => {
  const page = await openSignedIn(t, { lasting: true });
  const tab = await newTab(page);
  assert.equal(await reconnect(tab), 'no failure');

  const other = await startProxy(gateway.port);
  t.after(other.stop);
  const elsewhere = await newTab(page, `${site.url}/?gateway=${other.url}`);
  await elsewhere.evaluate(() => void failureOf(() => navigator.bluetooth.requestDevice({ acceptAllDevices: true })));
  await elsewhere.getByText('This gateway needs a token.').waitFor();

  const choosing = page.evaluate(() => failureOf(() => navigator.bluetooth.requestDevice({ acceptAllDevices: true })));
  await page.getByRole('button', { name: 'Sign out' }).click();
  assert.equal(await choosing, 'NotFoundError');
  assert.ok(!(await stored(page)).includes(READ));
  await eventually(async () => {
    await tab.clock.runFor(10_000);
    assert.equal(await tab.evaluate(async () => (await navigator.bluetooth.getDevices())[0].gatt.connected), false);
  });
});

test('a token that is no longer valid is removed, and a cancelled prompt stays away until a click', async (t) => {
  const page = await openSignedIn(t);
  await page.evaluate(() => sessionStorage.setItem(sessionStorage.key(0), 'withdrawn'));
  await page.reload();
  const connecting = reconnect(page);
  await page.getByText('no longer valid').waitFor();
  assert.doesNotMatch(await stored(page), /withdrawn/);
  await page.getByRole('button', { name: 'Cancel' }).click();
  assert.deepEqual([await connecting, await reconnect(page)], ['SecurityError', 'SecurityError']);

  await page.getByRole('heading', { name: 'A page' }).click();
  const [outcome] = await Promise.all([reconnect(page), signIn(page, READ)]);
  assert.equal(outcome, 'no failure');
});

/** A page that scans, watches and is connected, whose token the gateway then stops taking. */
async function openThenWithdraw(t) {
  const proxy = await startProxy(gateway.port);
  t.after(proxy.stop);
  const page = await openSite(t, browser, `${site.url}/?gateway=${proxy.url}`);
  await Promise.all([choose(page, TAG), signIn(page, READ)]);
  await page.evaluate(async () => {
    globalThis.scan = await navigator.bluetooth.requestLEScan({ filters: [{ name: 'Ticker' }] });
    await device.watchAdvertisements();
    await device.gatt.connect();
    // To the gateway, a token that it has dropped is one that it never had.
    const { fetch } = globalThis;
    globalThis.fetch = (url, init) => {
      if (init.headers.get('Authorization')?.includes('read-')) init.headers.set('Authorization', 'Bearer withdrawn');
      return fetch(url, init);
    };
  });
  proxy.cut();
  proxy.mend();
  await page.getByText('no longer valid').waitFor();
  assert.ok(!(await stored(page)).includes(READ));
  assert.equal(await page.evaluate(() => device.gatt.connected), false);
  return page;
}

test('when the token is withdrawn, the user is asked again and a scan goes on', async (t) => {
  const page = await openThenWithdraw(t);
  const heard = page.evaluate(async () => (await next(navigator.bluetooth, 'advertisementreceived')).name);
  await signIn(page, LIMITED);
  assert.equal(await heard, 'Ticker');
  // The new token does not reach the watched device.
  await eventually(async () =>
    assert.deepEqual(await page.evaluate(() => [scan.active, device.watchingAdvertisements]), [true, false]),
  );
});

test('when the token is withdrawn and the user gives no other, scans and watches end', async (t) => {
  const page = await openThenWithdraw(t);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await eventually(async () =>
    assert.deepEqual(await page.evaluate(() => [scan.active, device.watchingAdvertisements]), [false, false]),
  );
});

test("a page's own token is used in place of the user's, within its limits, and is not stored", async (t) => {
  const page = await openSignedIn(t);
  const seen = await page.evaluate(
    async ([url, token]) => {
      const { Gateway, installBluetooth } = await import(`${url}/gattway.js`);
      const bluetooth = installBluetooth(new Gateway({ token }));
      const [tag] = await bluetooth.getDevices();
      await bluetooth.requestLEScan({ acceptAllAdvertisements: true });
      return {
        heard: (await next(bluetooth, 'advertisementreceived')).name,
        watching: await failureOf(() => tag.watchAdvertisements()),
        connecting: await failureOf(() => tag.gatt.connect()),
      };
    },
    [gateway.url, LIMITED],
  );
  assert.deepEqual(seen, { heard: 'Ticker', watching: 'SecurityError', connecting: 'SecurityError' });
  assert.ok(!(await stored(page)).includes(LIMITED));
});

test('a file or a sandboxed frame is not asked for a token, and is told how to get an origin', async (t) => {
  const request = () => navigator.bluetooth.requestDevice({ acceptAllDevices: true });
  const file = join(temporaryDirectory(t), 'page.html');
  writeFileSync(file, `${pageFor(gateway.url)}<iframe sandbox="allow-scripts" src="${site.url}"></iframe>`);
  const page = await openSite(t, browser, pathToFileURL(file).href);
  await assert.rejects(page.evaluate(request), /SecurityError.*http\.server.*add http:\/\/localhost:8000 to gattway/);
  await assert.rejects(page.frames()[1].evaluate(request), /SecurityError.*sandboxed frame/);
});
