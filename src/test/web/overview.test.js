import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import axe from 'axe-core';
import { eventually, HUB, LAMP, openPage, startBrowser, startGateway, startProxy } from './harness.js';

const BEDROOM = 'C0:FF:EE:00:00:06';
const CROWD = 120;
const ALL = CROWD + 10;

let gateway, browser, crowd;
before(async () => {
  crowd = mkdtempSync(join(tmpdir(), 'gattway-'));
  for (let i = 0; i < CROWD; i++) {
    const address = `4A:00:00:00:00:${i.toString(16).padStart(2, '0')}`;
    const file = { address, rssi: -95 + (i % 10), advertisement: { manufacturerData: { '004c': '1001' } } };
    writeFileSync(join(crowd, `${i}.yaml`), JSON.stringify(file));
  }
  const devices = `--gattway.simulator.devices=src/main/resources/demo,${crowd}`;
  [gateway, browser] = await Promise.all([startGateway(devices, '--gattway.scan.continuous=true'), startBrowser()]);
  await eventually(async () => assert.equal((await gateway.call('GET', '/devices')).length, ALL));
});
after(() => Promise.all([gateway.stop(), browser.close()]).then(() => rmSync(crowd, { recursive: true })));

async function open(t, options) {
  const page = await openPage(t, browser, gateway.url, options);
  await page.locator('tbody tr').first().waitFor();
  return page;
}
const button = (page, name) => page.getByRole('button', { name, exact: true });
const column = (page, name) => page.locator(`td.${name}`).allTextContents();

async function own(t, device, settings) {
  await gateway.call('PATCH', `/devices/${device}`, settings);
  t.after(() => gateway.call('DELETE', `/devices/${device}`));
}

test("it shows the gateway's state and named devices first, and asks no other host", async (t) => {
  const page = await openPage(t, browser);
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto(gateway.url);
  await page.getByRole('row', { name: /Bedroom.*21\.5 °C · 47\.2 % · Battery 93 %.*-72 dBm just now/ }).waitFor();

  const { version } = await gateway.call('GET', '');
  const state = await page.getByRole('region', { name: 'Gateway' }).innerText();
  assert.match(state.replace(/\s+/g, ' '), new RegExp(`sim0: Scanning.* Fleet Off MQTT Off Version ${version}`));
  assert.ok(await page.getByText('Simulated').isVisible());
  assert.equal((await column(page, 'name'))[0], 'Bedroom');
  assert.deepEqual([...origins], [gateway.url]);

  await page.getByText(`100 of ${ALL} devices`).waitFor();
  await button(page, 'Show 30 more').click();
  assert.equal((await column(page, 'name')).length, ALL);
});

test('the table is sorted by its headings, and narrowed by the filters', async (t) => {
  await gateway.call('PUT', `/devices/${LAMP}/connection`);
  t.after(() => gateway.call('DELETE', `/devices/${LAMP}/connection`));
  const page = await open(t);
  const signals = async () => (await column(page, 'rssi')).map((text) => parseInt(text));
  for (const direction of ['descending', 'ascending']) {
    await button(page, 'Signal').click();
    const shown = await signals();
    assert.deepEqual(
      shown,
      shown.toSorted((a, b) => (direction === 'ascending' ? a - b : b - a)),
    );
    assert.equal(await page.locator('th.rssi').getAttribute('aria-sort'), direction);
  }
  assert.equal((await signals())[0], -95);

  await page.getByLabel('Weakest signal').selectOption('-90');
  assert.equal((await signals())[0], -90);
  await page.getByLabel('Weakest signal').selectOption('');
  for (const [filter, names] of Object.entries({
    Recognised: ['Bedroom', 'Fridge', 'Front door'],
    Connected: ['Lamp'],
    Paired: [],
  })) {
    await page.getByLabel(filter).check();
    assert.deepEqual((await column(page, 'name')).sort(), names);
    await page.getByLabel(filter).uncheck();
  }
  await page.getByLabel('Named', { exact: true }).check();
  assert.equal((await column(page, 'name')).length, ALL - CROWD);
});

test('the search finds whatever a row shows', async (t) => {
  const page = await open(t);
  for (const row of await page
    .locator('tbody tr')
    .evaluateAll((rows) => rows.slice(0, 11).map((row) => [...row.cells].map((cell) => cell.textContent)))) {
    await page.getByRole('searchbox').fill(row.join(' ').replaceAll(/[·()]/g, ''));
    assert.deepEqual(await column(page, 'address'), [row[1]]);
  }
  await page.getByRole('searchbox').fill('21.5 °C · 47.2 %');
  assert.deepEqual(await column(page, 'name'), ['Bedroom']);
  await page.getByRole('searchbox').fill('no such thing');
  await page.getByText('No device matches').waitFor();
});

test('no row moves under the pointer, and the order is made up afterwards', async (t) => {
  const page = await open(t);
  await page.getByLabel('Named', { exact: true }).check();
  const places = () =>
    page.locator('tbody a').evaluateAll((links) => links.map((link) => [link.hash, link.getBoundingClientRect().top]));
  await button(page, 'State').click();
  await page.getByRole('link', { name: 'Fridge' }).hover();
  const before = await places();

  await gateway.call('PUT', `/devices/${HUB}/connection`);
  t.after(() => gateway.call('DELETE', `/devices/${HUB}/connection`));
  await page.getByRole('row', { name: /Hub.*Connected/ }).waitFor();
  assert.deepEqual(await places(), before);
  await page.mouse.move(0, 0);
  await eventually(async () => assert.equal((await column(page, 'name'))[0], 'Hub'));
});

test('own devices come first, with what they broadcast and what their watches have read', async (t) => {
  await own(t, BEDROOM, { alias: 'bedroom' });
  const watch = ['2a19:0', '2a19:1'].map((name) => ({ path: `characteristics/${name}`, every: '1h' }));
  await own(t, HUB, { watch });
  await eventually(async () => assert.equal((await gateway.call('GET', `/devices/${HUB}`)).values.length, 2));

  for (const options of [{}, { viewport: { width: 360, height: 740 }, isMobile: true, colorScheme: 'dark' }]) {
    const page = await open(t, options);
    const cards = page.getByRole('region', { name: 'Your devices' });
    await cards.getByRole('link', { name: /bedroom.*21\.5 °C.*47\.2 %.*-72 dBm Battery 93 % Seen just now/ }).waitFor();
    await cards.getByRole('link', { name: /Hub.*180f:0.*180f:1\S* 42 %/ }).waitFor();
    assert.ok(!(await column(page, 'address')).includes(BEDROOM));

    await page.getByLabel('Named', { exact: true }).check();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => globalThis.axe.run());
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
      [],
    );
    assert.ok(
      await page.locator('.overview').evaluate(({ parentElement: pane }) => pane.scrollWidth <= pane.clientWidth),
    );
  }
});

test('a crowd is scanned through a thinned stream', async (t) => {
  const page = await openPage(t, browser);
  const asked = [];
  page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => asked.push(JSON.parse(payload).params)));
  await page.goto(gateway.url);
  const scans = () => asked.filter((params) => params?.path?.endsWith('/advertisements'));
  await eventually(() =>
    assert.deepEqual(
      scans().map(({ interval }) => interval),
      ['2s'],
    ),
  );
});

test('a page keeps its device when another client moves the alias in its link', async (t) => {
  await own(t, LAMP, { alias: 'lamp' });
  const page = await openPage(t, browser);
  await page.clock.install();
  await page.goto(`${gateway.url}/#/devices/lamp`);
  await page.getByRole('heading', { name: 'lamp', exact: true }).waitFor();
  await gateway.call('PATCH', `/devices/${LAMP}`, { alias: null });
  await own(t, HUB, { alias: 'lamp' });
  await page.clock.fastForward(11_000);
  await page.waitForURL(`**/#/devices/${LAMP}`);
  assert.equal(await page.locator('.masthead code').first().textContent(), LAMP);
});

test('a beacon that is recording is marked', async (t) => {
  const page = await openPage(t, browser, `${gateway.url}/#/devices/${BEDROOM}`);
  await button(page, 'Record').click();
  await page.getByRole('link', { name: /Bedroom.*Recording/ }).waitFor();
});

test('no link is claimed while the gateway cannot be reached', async (t) => {
  const proxy = await startProxy(gateway.port);
  t.after(() => proxy.stop());
  const page = await openPage(t, browser, `${proxy.url}/#/devices/${LAMP}/services/fff0`);
  await page.locator('.facts').getByText('Connected', { exact: true }).waitFor();
  await button(page, 'Read all').waitFor();
  proxy.cut();
  await page.locator('.facts').getByText('Unknown').waitFor();
  await page.locator('.unlinked').waitFor();
  proxy.mend();
  await page.locator('.facts').getByText('Connected', { exact: true }).waitFor();
});

test('with the adapter off, the scan is tried again without the list', async (t) => {
  await gateway.call('PATCH', '/adapters/sim0', { powered: false });
  t.after(() => gateway.call('PATCH', '/adapters/sim0', { powered: true }));
  const page = await openPage(t, browser);
  let lists = 0;
  page.on('request', (request) => (lists += request.url().endsWith('/devices?')));
  await page.clock.install();
  await page.goto(gateway.url);
  await page.locator('.banner:not(:empty)').waitFor();
  const retry = () => Promise.all([page.waitForResponse('**/adapters'), page.clock.fastForward(2000)]);
  await retry();
  const before = lists;
  for (let i = 0; i < 3; i++) await retry();
  // The poll of every 10 s may fall into this time.
  assert.ok(lists - before <= 1, `${lists - before} lists`);
});
