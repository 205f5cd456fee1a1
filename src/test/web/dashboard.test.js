import assert from 'node:assert/strict';
import { exec } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { promisify } from 'node:util';
import axe from 'axe-core';
import { eventually, HUB, LAMP, openPage, startBrowser, startGateway, startProxy, STRAP, TRAP } from './harness.js';

const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

let gateway, browser;
before(async () => ([gateway, browser] = await Promise.all([startGateway(), startBrowser()])));
after(() => Promise.all([gateway.stop(), browser.close()]));

const open = (t, link = '', options) => openPage(t, browser, `${gateway.url}/#/${link}`, options);
const button = (page, name) => page.getByRole('button', { name, exact: true });
const names = (page) => page.locator('.rows .name').allTextContents();
const valueOf = async (path) => (await gateway.call('GET', `${path}/value`)).hex;

async function write(page, encoding, value) {
  await page.getByLabel('Write as').selectOption(encoding);
  await page.getByLabel('Value to write').fill(value);
  await button(page, 'Write').click();
}

async function savedCsv(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save CSV').click()]);
  return readFileSync(await download.path(), 'utf8');
}

test('the list beside a device can be searched, and no row moves under the pointer', async (t) => {
  const page = await open(t, `devices/${STRAP}`);
  await page.getByRole('link', { name: /Bedroom -72 dBm.*21\.5 °C · 47\.2 % · battery 93 %/ }).waitFor();
  await page.getByRole('searchbox').fill('battery 93');
  assert.deepEqual(await names(page), ['Bedroom']);
  await page.getByRole('searchbox').fill('');
  await eventually(async () => assert.equal((await names(page)).length, 11));
  const places = () => page.locator('.rows a').evaluateAll((rows) => rows.map((row) => [row.hash, row.offsetTop]));
  await page.getByLabel('Sort by').selectOption('address');
  const first = await places();
  await page.getByRole('link', { name: /Hub/ }).hover();

  const ghost = '/devices/00:00:00:00:00:01';
  await gateway.call('PATCH', ghost, { alias: 'aaa' });
  // No event tells of settings, and this makes the page ask for the list.
  const refresh = () => page.evaluate(async () => (await import('/dashboard/common/store.js')).store.refresh());
  await refresh();
  await page.getByRole('link', { name: /aaa/ }).waitFor();
  const second = await places();
  assert.deepEqual(second.slice(0, -1), first);

  await gateway.call('DELETE', ghost);
  await refresh();
  await page.getByRole('link', { name: /aaa.*Gone/ }).waitFor();
  assert.deepEqual(await places(), second);
  await page.mouse.move(900, 400);
  await eventually(async () => assert.deepEqual(await places(), first));
});

test('by keyboard alone, a twin is told from its sibling and written', async (t) => {
  const page = await open(t);
  await page.getByRole('link', { name: /Hub/ }).waitFor();
  await page.keyboard.type('/hub');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      assert.ok(presses < 40, 'Tab does not reach it');
      await page.keyboard.press('Tab');
    }
  };
  await tabTo(button(page, 'Connect'));
  await page.keyboard.press('Enter');
  await tabTo(button(page, 'Digital Window 2a56:1 2 of 2'));
  await page.keyboard.press('Enter');
  await tabTo(page.getByLabel('Value to write'));
  await page.keyboard.type('7f\n');
  await page.getByText('Written.').waitFor();

  assert.equal(await valueOf(`/devices/${HUB}/characteristics/2a56:1`), '7f');
  assert.equal(await valueOf(`/devices/${HUB}/characteristics/2a56:0`), '00');
  assert.equal(new URL(page.url()).hash, `#/devices/${HUB}/services/1815:0/characteristics/2a56:1`);
});

test('a deep link opens its attribute, and one that is ambiguous or unknown says so', async (t) => {
  const page = await open(t, 'devices/c0-ff-ee-00-00-05/characteristics/2a19:1');
  await button(page, 'Read').click();
  await page.locator('.readings', { hasText: '42 %' }).waitFor();
  await page.goto(`${gateway.url}/#/devices/${HUB}/characteristics/2a56`);
  await page.locator('.notice.bad', { hasText: '2a56' }).waitFor();
  await page.goto(`${gateway.url}/#/devices/00:11:22:33:44:55`);
  await page.getByText('Looking for this device').waitFor();
  assert.equal(await page.locator('article').count(), 0);
});

test('values are written as hex, text and numbers, and bad ones are refused', async (t) => {
  const path = `/devices/${TRAP}/characteristics/eee1`;
  const page = await open(t, path.slice(1));
  for (const [encoding, value, hex] of [
    ['hex', '0x01 FF', '01ff'],
    ['text', 'né', '6ec3a9'],
    ['int16be', '-2', 'fffe'],
    ['float32', '0.1', 'cdcccc3d'],
    ['uint64', '18446744073709551614', 'feffffffffffffff'],
  ]) {
    await write(page, encoding, value);
    await page.locator('.log', { hasText: `${value} as` }).waitFor();
    assert.equal(await valueOf(path), hex);
    if (/\d/.test(encoding)) {
      await page.getByLabel('Show as').selectOption(encoding);
      await button(page, 'Read').click();
      await page.locator('.panel .readings').getByText(value, { exact: true }).waitFor();
    }
  }
  for (const [encoding, value, complaint] of [
    ['hex', 'xyz', /hex/],
    ['uint8', '256', /255/],
    ['uint8', 'many', /Give a number/],
  ]) {
    await write(page, encoding, value);
    await page.locator('.notice.bad', { hasText: complaint }).waitFor();
  }
  assert.equal(await valueOf(path), 'feffffffffffffff');
});

test('a subscription is charted and saved, and goes on behind another device', async (t) => {
  const page = await open(t, `devices/${STRAP}/characteristics/2a37`);
  await button(page, 'Subscribe').click();
  await page.getByRole('link', { name: /Lamp/ }).click();
  await page.getByRole('link', { name: /Heart strap.*Recording/ }).click();
  await page.getByRole('img', { name: 'Chart of Heart rate' }).locator('canvas').waitFor();

  const lines = (await savedCsv(page)).split('\r\n');
  assert.equal(lines[0], '\ufefftime,event,path,hex,note,heartRate');
  const [, , , hex, , rate] = lines.find((line) => line.includes(',notification,')).split(',');
  assert.match(hex, /^0x00..$/);
  assert.equal(Number(hex), Number(rate));
});

test("a device's text stays text in the page, the CSV and a copied command", async (t) => {
  const path = `/devices/${TRAP}/characteristics/2a29`;
  const page = await open(t, path.slice(1));
  await page.getByRole('heading', { name: '<img src=x onerror=alert(1)>' }).waitFor();
  await page.getByText('<script>alert(2)</script>').first().waitFor();
  assert.equal(await page.locator('main img, main script').count(), 0);

  await button(page, 'Read').click();
  assert.match(await savedCsv(page), /,"'=cmd\|' \/C calc'!A0"\r\n/);

  const text = `it's $(echo run) "so"`;
  await page.getByLabel('Write as').selectOption('text');
  await page.getByLabel('Value to write').fill(text);
  await button(page, 'Copy as curl: write').click();
  await page.getByText('Copied').waitFor();
  await promisify(exec)(await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await valueOf(path), Buffer.from(text).toString('hex'));
});

test('the policy stops markup from being made of a string', async (t) => {
  const page = await browser.newPage();
  t.after(() => page.close());
  const response = await page.goto(gateway.url);
  assert.match(response.headers()['content-security-policy'], /^default-src 'none'; script-src 'self';/);
  await assert.rejects(
    page.evaluate(() => (document.body.innerHTML = '<b>')),
    /TrustedHTML/,
  );
});

test('alias and keep connected are stored', async (t) => {
  const page = await open(t, `devices/${HUB}`);
  await page.getByRole('textbox', { name: 'Alias' }).fill('no spaces');
  await button(page, 'Save').click();
  await page.locator('.notice.bad').waitFor();
  await page.getByRole('textbox', { name: 'Alias' }).fill('porch');
  await button(page, 'Save').click();
  await page.getByRole('heading', { name: 'porch' }).waitFor();
  await page.getByRole('switch', { name: 'Keep connected' }).click();
  await page.getByRole('switch', { name: 'Keep connected', checked: true }).waitFor();
  assert.equal((await gateway.call('GET', '/devices/porch')).keepConnected, true);
  await gateway.call('PATCH', '/devices/porch', { alias: null, keepConnected: null });
});

test('an encrypted value asks for pairing, whose prompt is answered in the page', async (t) => {
  const page = await open(t, `devices/${LAMP}/characteristics/fff4`);
  await button(page, 'Read').click();
  await page.getByText('This needs pairing').waitFor();
  await button(page, 'Pair').click();
  await button(page, 'Refuse').click();
  await page.getByText('Pairing failed').waitFor();
  await button(page, 'Pair').click();
  await page.getByLabel('Passkey').fill('123456');
  await button(page, 'Accept').click();
  await button(page, 'Unpair').waitFor();
  await button(page, 'Read').click();
  await page.locator('.panel .raw', { hasText: 'Home' }).waitFor();
});

test('an adapter that is off says so, and is switched on from the page', async (t) => {
  await gateway.call('PATCH', '/adapters/sim0', { powered: false });
  const page = await open(t);
  await page.getByRole('alert').waitFor();
  await button(page, 'sim0 is off').click();
  await page.getByRole('switch', { name: 'Powered' }).click();
  await page
    .getByRole('dialog')
    .getByText(/Scanning · \d/)
    .waitFor();
  await button(page, 'Close').click();
  await page.getByRole('alert').waitFor({ state: 'hidden' });
});

test('an outage is shown, and the log has all that came meanwhile', async (t) => {
  const proxy = await startProxy(gateway.port);
  t.after(proxy.stop);
  const path = `/devices/${TRAP}/characteristics/eee1`;
  const page = await openPage(t, browser, `${proxy.url}/#${path}`);
  await button(page, 'Subscribe').click();
  await page.getByRole('cell', { name: 'Subscribed' }).waitFor();
  proxy.cut();
  await page.getByRole('alert').getByText('cannot be reached').waitFor();
  await gateway.call('PUT', `${path}/value`, { hex: 'a1' });
  await gateway.call('PUT', `${path}/value`, { hex: 'a2' });
  proxy.mend();
  await page.getByRole('cell', { name: 'a2' }).waitFor();
  assert.deepEqual(await page.locator('.panel .log code').allTextContents(), ['a2', 'a1']);
  await page.getByRole('alert').waitFor({ state: 'hidden' });
});

for (const [name, options] of Object.entries({ light: {}, 'dark, on a phone': { ...PHONE, colorScheme: 'dark' } })) {
  test(`it has no accessibility fault and fits the width: ${name}`, async (t) => {
    const page = await open(t, '', options);
    const check = async () => {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
        [],
      );
      const tooWide = (panes) => panes.filter((pane) => pane.scrollWidth > pane.clientWidth).length;
      assert.equal(await page.locator('html, header, .detail, .scroller').evaluateAll(tooWide), 0);
    };
    await page.getByRole('link', { name: /Bedroom/ }).waitFor();
    await check();
    await page.goto(`${gateway.url}/#/devices/${HUB}/characteristics/2a56:0`);
    await button(page, 'Read').click();
    await page.getByRole('cell', { name: 'Read' }).waitFor();
    await check();
  });
}

test('the theme that the user picks outlasts a reload', async (t) => {
  const page = await open(t);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await button(page, 'Switch between light and dark').click();
  await page.reload();
  assert.notEqual(await background(), light);
});

test('the API reference lists the routes, and can call one', async (t) => {
  const page = await openPage(t, browser, `${gateway.url}/swagger-ui.html`);
  await page.getByText('List the adapters').click();
  await button(page, 'Try it out').click();
  await button(page, 'Execute').click();
  await page.locator('.live-responses-table').getByText('"sim0"').waitFor();
});
