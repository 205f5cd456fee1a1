import assert from 'node:assert/strict';
import { exec } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { promisify } from 'node:util';
import axe from 'axe-core';
import { eventually, LAMP, openPage, startBrowser, startGateway } from './harness.js';

const SERIAL = 'C0:FF:EE:00:00:04';
const BEDROOM = 'C0:FF:EE:00:00:06';
const MIXED = 'AA:00:00:00:01:01';
const LOCKED = 'AA:00:00:00:01:02';
const CONSOLE = 'AA:00:00:00:01:03';
const TWO_PORTS = 'AA:00:00:00:01:04';
const HUNDRED = 'AA:00:00:00:01:05';
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: 'dark' };

let gateway, browser, directory;
before(async () => {
  directory = mkdtempSync(join(tmpdir(), 'gattway-'));
  const characteristics = Array.from({ length: 100 }, (_, i) => ({
    uuid: `b${100 + i}`,
    properties: ['read'],
    text: `value ${i}`,
  }));
  const hundred = {
    address: HUNDRED,
    latency: '1ms',
    advertisement: { name: 'Hundred' },
    services: [{ uuid: 'b000', characteristics }],
  };
  writeFileSync(join(directory, 'hundred.yaml'), JSON.stringify(hundred));
  [gateway, browser] = await Promise.all([
    startGateway(
      `--gattway.simulator.devices=src/main/resources/demo,src/test/web/device-page,${directory}`,
      '--gattway.profiles=examples/profiles',
    ),
    startBrowser(),
  ]);
});
after(async () => {
  await Promise.all([gateway.stop(), browser.close()]);
  rmSync(directory, { recursive: true });
});

const button = (place, name) => place.getByRole('button', { name, exact: true });
const row = (page, uuid) => page.locator('.characteristic').filter({ has: page.getByText(uuid, { exact: true }) });
const shows = (page, uuid, text) => row(page, uuid).locator('.latest').first().getByText(text).waitFor();
const chip = (page, uuid, name) =>
  row(page, uuid)
    .getByRole('button', { name: `${name}: ` })
    .first();
const linesOn = (page, kind) => page.locator(`.screen > .${kind}`).allTextContents();

/** `page.calls` has the JSON-RPC calls that the page has made. */
async function open(t, link, { prepare, ...options } = {}) {
  const page = await openPage(t, browser, null, options);
  page.calls = [];
  page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => page.calls.push(JSON.parse(payload))));
  await prepare?.(page);
  await page.goto(`${gateway.url}/#/devices/${link}`);
  return page;
}

/** A link that names a service connects, and opens no row. */
const connect = (t, device, service, options) => open(t, `${device}/services/${service}`, options);

const readsOf = ({ calls }) =>
  calls.filter(({ method }) => method === 'read').map(({ params }) => /(\w+):\d+$/.exec(params.path)[1]);

async function type(page, line) {
  await page.getByLabel('Line to send').fill(line);
  await page.keyboard.press('Enter');
}

async function runCopied(page, what) {
  await button(page, `Copy as curl: ${what}`).click();
  await page.getByText('Copied').waitFor();
  return (await promisify(exec)(await page.evaluate(() => navigator.clipboard.readText()))).stdout;
}

async function assertUsable(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
    [],
  );
  const tooWide = (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className);
  assert.deepEqual(await page.locator('.detail, .card').evaluateAll(tooWide), []);
}

test('rows show standard values unasked, Read all goes past failures, and the chips act', async (t) => {
  const page = await connect(t, MIXED, 'aaa0');
  await shows(page, '2a19', '87 %');
  await page.locator('.masthead').getByText('MTU 247').waitFor();
  assert.deepEqual(readsOf(page), ['2a19']);

  await button(page, 'Read all').click();
  await page.getByText('Read 3 of 5. 2 failed.').waitFor();
  await shows(page, 'aaa3', '0x 80');
  assert.match(await row(page, 'aaa1').getByRole('status').first().textContent(), /0x02/);
  await row(page, 'aaa2').getByText('This needs pairing').waitFor();
  await button(page, 'Read all').click();
  await page.getByText('Read 3 of 5. 1 failed. 1 skipped for want of pairing.').waitFor();
  assert.equal(readsOf(page).filter((uuid) => uuid === 'aaa2').length, 1);

  await chip(page, 'aaa3', 'Indicate').click();
  await chip(page, 'aaa3', 'Write without response').click();
  await page.getByRole('cell', { name: 'Subscribed' }).waitFor();
  assert.equal(await chip(page, 'aaa3', 'Indicate').getAttribute('aria-pressed'), 'true');
  await page.keyboard.type('7f\n');
  await shows(page, 'aaa3', '0x 7f');
  assert.equal(page.calls.find(({ method }) => method === 'write').params.mode, 'command');

  await chip(page, 'aaa4', 'Write').click();
  await page.keyboard.type('02\n');
  await row(page, 'aaa4').getByTitle('before the last write').waitFor();
  await chip(page, 'aaa4', 'Read').click();
  await shows(page, 'aaa4', '0x 02');
  await assertUsable(page);
});

test('a demand to pair ends the unasked reads, is not provoked again, and goes with pairing', async (t) => {
  const page = await connect(t, LOCKED, '180a');
  await row(page, '2a25').getByText('This needs pairing').waitFor();
  await page.reload();
  await shows(page, '2a29', 'Gattway');
  await chip(page, '2a24', 'Read').click();
  await shows(page, '2a24', 'Lock 1');
  assert.deepEqual(readsOf(page), ['2a29', '2a25', '2a29', '2a24']);

  await button(page, 'Pair').click();
  await button(page, 'Unpair').waitFor();
  await button(page, 'Read all').click();
  await shows(page, '2a25', 'S-1');
});

test('Read all stops when it is told to or the link is given up, and else reads a hundred', async (t) => {
  // The sixth answer is held back, so that the test acts while it is awaited.
  const held = [];
  const answered = [];
  const prepare = (opened) =>
    opened.routeWebSocket(/\/ws/, (socket) =>
      socket.connectToServer().onMessage((message) => {
        const path = JSON.parse(message).result?.path;
        if (path) answered.push(path);
        if (path?.includes('b105')) held.push(() => socket.send(message));
        else socket.send(message);
      }),
    );
  const release = () => eventually(() => held.pop()());
  const page = await connect(t, HUNDRED, 'b000', { prepare });
  for (const stop of ['Stop', 'Disconnect']) {
    await button(page, 'Read all').click();
    await page.getByText('Reading 6 of 100').waitFor();
    await eventually(() => assert.equal(held.length, 1));
    await button(page, stop).click();
    await release();
    await page.getByText('Read 6 of 100. Stopped.').waitFor();
    assert.match(answered.at(-1), /b105/);
  }
  await page.locator('.masthead').getByText('Disconnected').waitFor();
  await button(page, 'Connect').click();
  await button(page, 'Read all').click();
  await release();
  await page.getByText('Read 100 of 100.').waitFor();
  await shows(page, 'b199', 'value 99');
});

test("a profile's name is not repeated by the device's own", async (t) => {
  const page = await connect(t, LAMP, 'fff0');
  await button(page, 'Owner fff4').waitFor();
  assert.deepEqual(await page.locator('.characteristic > .head bdi:is(.name, .label):visible').allTextContents(), [
    'Power',
    'Brightness',
    'Colour',
    'Owner',
  ]);
});

test('a beacon is recorded from a stream of its own, which follows Scan, and can still be connected to', async (t) => {
  const page = await open(t, BEDROOM);
  const log = page.getByRole('region', { name: 'Advertising data' }).getByRole('group', { name: 'Log' });
  await log.getByText('21.5 °C').first().waitFor();
  assert.deepEqual(await page.locator('.masthead .primary:visible').allTextContents(), ['Record']);
  assert.equal(page.calls.filter(({ params }) => params.device === BEDROOM).length, 1);

  await page.getByRole('switch', { name: 'Scan' }).click();
  await log.locator('tbody tr:first-child', { hasText: 'scan-stopped' }).waitFor();
  await button(page, 'Record').click();
  await log.locator('tbody tr:first-child', { hasText: '21.5 °C' }).waitFor();
  await assertUsable(page);

  // It broadcasts readings too, but advertises a service.
  await page.evaluate((link) => (location.hash = link), `#/devices/${LAMP}`);
  await page.getByRole('heading', { name: 'Lamp' }).waitFor();
  assert.equal(await button(page, 'Record').count(), 0);
  await page.goBack();
  await log.getByText('scan-stopped').waitFor();
  await button(page, 'Connect').click();
  await page.locator('.masthead').getByText('Connecting').waitFor();
});

test('the terminal sends line endings and long lines, shows text and binary, and marks a lost link', async (t) => {
  const page = await connect(t, CONSOLE, 'ffe0');
  const long = `<b>${'€'.repeat(20)}</b>`;
  await page.getByLabel('Line ending').selectOption('CR+LF');
  await type(page, long);
  await page.locator('.screen > .text', { hasText: long }).waitFor();
  await type(page, 'one\ntwo');
  await eventually(async () => assert.deepEqual((await linesOn(page, 'text')).join('|'), `${long}|one|two`));
  await page.keyboard.press('ArrowUp');
  assert.equal(await page.getByLabel('Line to send').inputValue(), 'one\ntwo');

  await page.getByLabel('Send as').selectOption('hex');
  await type(page, '0 1');
  await page.getByText('Give whole bytes in hex').waitFor();
  await type(page, '01 ff');
  await eventually(async () => assert.deepEqual(await linesOn(page, 'binary'), ['01 ff']));

  await gateway.call('DELETE', `/devices/${CONSOLE}/connection`);
  await eventually(async () => assert.deepEqual(await linesOn(page, 'note'), ['Listening', 'Listening']));
  assert.match((await linesOn(page, 'loss')).join(), /^The link is down \(requested\)[^,]*$/);
  await assertUsable(page);

  const terminal = page.getByRole('region', { name: 'Terminal' });
  const [download] = await Promise.all([page.waitForEvent('download'), button(terminal, 'Save CSV').click()]);
  assert.match(readFileSync(await download.path(), 'utf8'), /,text,[^,]+,0x74776f0d0a,two\r\n/);

  await button(page, 'Disconnect').click();
  await button(terminal, 'Open').waitFor();
  await eventually(async () => assert.equal((await gateway.call('GET', `/devices/${CONSOLE}/connection`)).held, false));
});

test('a line that waits too long for the terminal to open is marked as failed, and never sent', async (t) => {
  // The subscription is held back, as it is while a device sleeps.
  let wake;
  const awake = new Promise((resolve) => (wake = resolve));
  const written = [];
  const prepare = async (opened) => {
    await opened.clock.install();
    await opened.routeWebSocket(/\/ws/, (socket) => {
      const server = socket.connectToServer();
      socket.onMessage(async (message) => {
        const { method, params } = JSON.parse(message);
        if (method === 'subscribe' && params.path.includes('ffe1')) await awake;
        if (method === 'write') written.push(Buffer.from(params.hex, 'hex').toString());
        server.send(message);
      });
    });
  };
  const page = await connect(t, CONSOLE, 'ffe0', { prepare });
  await type(page, 'late');
  await page.getByText('“late” is waiting for the device.').waitFor();
  await page.clock.fastForward(10_100);
  await page.locator('.screen > .loss', { hasText: /“late” failed.*Nothing was sent/ }).waitFor();
  wake();
  await type(page, 'next');
  await eventually(() => assert.deepEqual(written, ['next\n']));
});

test('between two ports with the same UUIDs, the terminal waits to be told, and says what is lost', async (t) => {
  // A gap takes a client that cannot keep up, so one is made up after each notification.
  const prepare = (opened) =>
    opened.routeWebSocket(/\/ws/, (socket) =>
      socket.connectToServer().onMessage((message) => {
        const { type, subscription, at } = JSON.parse(message).params ?? {};
        const params = { subscription, at, type: 'gap', reason: 'slow-client', missed: 3 };
        socket.send(message);
        if (type === 'notification') socket.send(JSON.stringify({ method: 'event', params }));
      }),
    );
  const page = await connect(t, TWO_PORTS, 'ffe0:0', { prepare });
  await button(page, 'Open').click();
  await page.getByText('Choose where to send to').waitFor();
  for (const end of ['Send to', 'Receive from']) {
    await page.getByLabel(end, { exact: true }).selectOption({ label: 'ffe1 in service :1' });
  }
  await type(page, 'who');
  await eventually(async () => assert.deepEqual(await linesOn(page, 'text'), ['second']));

  await page.locator('.screen > .loss', { hasText: '3 events may be missing' }).waitFor();

  await button(page, 'Close').click();
  await page.getByLabel('Send to', { exact: true }).selectOption({ label: 'ffe1 in service :0' });
  await type(page, 'you');
  await page.locator('.screen > .loss', { hasText: /“you” failed.*0x80/ }).waitFor();

  await type(page, 'x'.repeat(20_000));
  await page.getByText('the terminal sends 16384 at most').waitFor();
  assert.equal((await page.getByLabel('Line to send').inputValue()).length, 20_000);
});

test('on a phone, an exchange shows its reply, and curl is one toggle away', async (t) => {
  const page = await open(t, `${SERIAL}/characteristics/6e400002-b5a3-f393-e0a9-e50e24dcca9e`, PHONE);
  await page.getByLabel('Write as').selectOption('text');
  await page.getByLabel('Value to write').fill('PING;x');
  await page.getByLabel('End the text with').selectOption('LF');
  await page.getByRole('switch', { name: 'Wait for a reply' }).click();
  await page.getByLabel('The reply ends').selectOption('delimiter');
  await page.getByLabel('Delimiter in hex').fill('3b');
  await button(page, 'Exchange').click();
  await page.locator('form .raw', { hasText: /Text\s*PING;\s*After the end\s*78 0a/ }).waitFor();
  await assertUsable(page);

  assert.equal(await page.locator('button.curl:visible').count(), 0);
  await button(page, 'Show the curl buttons').click();
  assert.equal(JSON.parse(await runCopied(page, 'write')).hex, Buffer.from('PING;').toString('hex'));
  await assertUsable(page);

  await page.getByLabel('Delimiter in hex').fill('ff');
  await page.getByLabel('Timeout in s').fill('0.2');
  await button(page, 'Exchange').click();
  await page.locator('form .notice.bad').waitFor();
  assert.equal(await page.locator('form .raw:visible').count(), 0);
});
