import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { after, before, test } from 'node:test';
import axe from 'axe-core';
import { eventually, openPage, startBrowser, startGateway } from './harness.js';

const QUICK = 'AA:00:00:00:00:71';
const SLOW = 'AA:00:00:00:00:72';
const PLAIN = 'AA:00:00:00:00:73';
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

const secretOf = (scope) => `${scope}-0123456789abcdef`;

let gateway, browser;
before(async () => {
  const tokens = ['admin', 'write'].flatMap((scope, i) => [
    `--gattway.tokens[${i}].scope=${scope}`,
    `--gattway.tokens[${i}].secret=${secretOf(scope)}`,
  ]);
  const devices = '--gattway.simulator.devices=src/test/resources/updatable';
  [gateway, browser] = await Promise.all([startGateway(devices, ...tokens), startBrowser()]);
});
after(() => Promise.all([gateway.stop(), browser.close()]));

const button = (page, name) => page.getByRole('button', { name, exact: true });
const card = (page) => page.getByRole('region', { name: 'Firmware' });
const target = (page) => page.getByRole('button', { name: /Drop a firmware file/ });
const battery = (page) => page.locator('.opener', { hasText: '2a19' });

async function open(t, link, { scope = 'admin', prepare, ...options } = {}) {
  const page = await openPage(t, browser, null, options);
  await page.addInitScript((token) => globalThis.sessionStorage.setItem('gattway.token', token), secretOf(scope));
  await prepare?.(page);
  await page.goto(`${gateway.url}/#/devices/${link}`);
  return page;
}

async function callSlow(method, body) {
  const headers = { Authorization: `Bearer ${secretOf('admin')}` };
  const response = await fetch(`${gateway.url}/api/v1/devices/${SLOW}/firmware`, { method, headers, body });
  assert.ok(response.ok, await response.text());
}

/** An MCUboot image: a header, a body, and a trailer with their digest. */
function image(major, size) {
  const header = Buffer.alloc(32);
  header.writeUInt32LE(0x96f3b83d, 0);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt32LE(size, 12);
  header.writeUInt8(major, 20);
  const covered = Buffer.concat([header, Buffer.alloc(size, major)]);
  const digest = createHash('sha256').update(covered).digest();
  return Buffer.concat([covered, Buffer.from('0769280010002000', 'hex'), digest]);
}

/** Gives whether the browser would have been left to open the files. */
function drop(place, ...contents) {
  return place.evaluate((element, texts) => {
    const dataTransfer = new globalThis.DataTransfer();
    texts.forEach((text) => dataTransfer.items.add(new File([text], 'notes.txt')));
    const init = { dataTransfer, bubbles: true, cancelable: true };
    return ['dragover', 'drop']
      .map((type) => element.dispatchEvent(new globalThis.DragEvent(type, init)))
      .includes(true);
  }, contents);
}

async function assertUsable(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
    [],
  );
  assert.ok(await page.locator('.detail:has(article)').evaluate((pane) => pane.scrollWidth <= pane.clientWidth));
}

test('a file that is chosen by keyboard is sent once it is confirmed, and the new table follows', async (t) => {
  // A simulated device keeps its table, so the one from before the update is made up.
  const service = { uuid: 'fe59', index: 0, handle: 1, name: 'Old service', path: '/old', primary: true };
  const old = { json: { layout: 'old', services: [{ ...service, includes: [], characteristics: [] }] } };
  const uploads = [];
  const serve = (route) => (uploads.length === 0 ? route.fulfill(old) : route.continue());
  const page = await open(t, QUICK, { prepare: (opened) => opened.route('**/services', serve) });
  page.on('request', (request) => request.method() === 'PUT' && uploads.push(new URL(request.url()).search));
  await button(page, 'Connect').click();
  await page.getByText('Old service').waitFor();
  await card(page).getByRole('definition').getByText('1.0.0').waitFor();
  await card(page).getByLabel('Mode').selectOption('test-only');

  const choose = async () => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), target(page).press('Enter')]);
    await chooser.setFiles({ name: '<b>app.bin', mimeType: 'application/octet-stream', buffer: image(2, 2000) });
  };
  await choose();
  await page.getByText(`Send <b>app.bin (2.1 kB) to <img src=x onerror=alert(1)> ${QUICK}?`).waitFor();
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  assert.deepEqual(uploads, []);

  await choose();
  await button(page, 'Update').press('Enter');
  await page.getByText(/The last update is done\..*confirm/).waitFor();
  await card(page).getByRole('definition').getByText('2.0.0').waitFor();
  await battery(page).waitFor();
  assert.equal(await page.getByText('Old service').count(), 0);
  assert.deepEqual(uploads, ['?mode=test-only']);
  assert.ok(await target(page).evaluate((element) => element.matches(':focus')));
  await assertUsable(page);
});

test('a wrong file is explained, and one that misses the target leaves the page alone', async (t) => {
  const page = await open(t, SLOW);
  await target(page).waitFor();
  assert.equal(await drop(page.locator('.masthead'), 'text'), false);
  await drop(target(page), 'one', 'two');
  await page.getByText('Give one file at a time.').waitFor();
  assert.equal(await page.getByRole('dialog').count(), 0);
  await drop(target(page), 'This is no firmware at all, though it is long enough for a header.');
  await button(page, 'Update').click();
  await card(page).getByText('MCUboot').waitFor();

  await page.goto(`${gateway.url}/#/devices/${PLAIN}/characteristics/2a19`);
  await battery(page).waitFor();
  assert.equal(await card(page).count(), 0);
});

test('pages that are opened during an update show it, and recover when it is cancelled', async (t) => {
  await callSlow('PUT', image(2, 900_000));
  t.after(() => callSlow('DELETE'));
  const [page, limited] = await Promise.all([open(t, SLOW, PHONE), open(t, SLOW, { scope: 'write' })]);
  const sent = () => page.getByRole('progressbar').evaluate((bar) => bar.value);
  const first = await sent();
  await eventually(async () => assert.ok((await sent()) > first));
  await assertUsable(page);
  await limited.getByText('needs a token with the scope admin').waitFor();
  await limited.getByText('The firmware is being updated.').waitFor();
  assert.equal(await card(limited).getByRole('button').count(), 0);

  await button(page, 'Cancel').click();
  await page.getByText('The last update was cancelled.').waitFor();
  for (const each of [page, limited]) {
    await battery(each).waitFor();
    assert.equal(await each.getByText('The firmware is being updated.').count(), 0);
  }
});
