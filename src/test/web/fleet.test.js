// The dashboard on tools/demo-fleet, so that the demo is tested too.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { after, before, test } from 'node:test';
import axe from 'axe-core';
import { LAMP, openPage, startBrowser, STRAP } from './harness.js';

const MARKUP = '<img src=x onerror=alert(1)>';

let demo, tour, hall, browser;
before(async () => {
  demo = spawn('tools/demo-fleet', ['0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  tour = await new Promise((resolve, reject) => {
    let text = '';
    demo.stdout.on('data', (chunk) => (text += chunk).includes('Ctrl-C') && resolve(text));
    demo.on('exit', () => reject(new Error('The demo ended.')));
  });
  hall = /hall +(http\S+)/.exec(tour)[1];
  browser = await startBrowser();
});
after(async () => {
  demo.kill();
  await browser?.close();
});

test("the gateways are listed, and another gateway's device can be used", async (t) => {
  const page = await openPage(t, browser, `${hall}/#/devices/${LAMP}/characteristics/fff2`);
  await page.getByText('Gateway: kitchen · Heard by: kitchen (linked)').waitFor();
  await page.getByRole('button', { name: '3 gateways', exact: true }).click();
  const dialog = page.getByRole('dialog', { name: 'Gateways' });
  assert.deepEqual(await dialog.locator('strong').allTextContents(), ['attic', 'hall', 'kitchen']);
  assert.match(await dialog.getByRole('listitem').nth(1).textContent(), /Online.*This gateway/);
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => globalThis.axe.run())).violations, []);
});

test("a device's signal stays that at the gateway that is named beside it", async (t) => {
  const page = await openPage(t, browser, hall);
  const signals = await page.evaluate(async () => {
    const { DeviceIndex } = await import('/dashboard/common/device-index.js');
    const index = new DeviceIndex();
    index.all.set('A', { gateway: 'hall', rssi: -80 });
    return Object.entries({ attic: -40, hall: -79 }).map(([gateway, rssi]) => {
      index.heard({ device: 'A', gateway, rssi });
      return index.all.get('A').rssi;
    });
  });
  assert.deepEqual(signals, [-80, -79]);
});

test('what a gateway says stays text', async (t) => {
  const page = await openPage(t, browser);
  const said = { name: MARKUP, url: MARKUP, version: MARKUP, problem: MARKUP, clashes: [{ detail: MARKUP }] };
  await page.route('**/gateways', (route) => route.fulfill({ json: [{ ...said, self: true, state: 'unreachable' }] }));
  await page.goto(hall);
  await page.getByRole('button', { name: 'Out of the fleet' }).click();
  assert.equal(await page.getByRole('dialog').getByText(MARKUP).count(), 5);
  assert.equal(await page.locator('dialog img').count(), 0);
});

for (const [name, answer] of Object.entries({
  'outside a fleet': { json: [] },
  'for a token that may not see them': { status: 403, json: { code: 'forbidden', detail: 'It is limited.' } },
})) {
  test(`no gateways are shown ${name}`, async (t) => {
    const page = await openPage(t, browser);
    await page.route('**/gateways', (route) => route.fulfill(answer));
    await page.goto(hall);
    await page.getByRole('link', { name: /Hub/ }).waitFor();
    assert.ok(await page.getByTitle('Gateways').isHidden());
    assert.equal(await page.locator('.banner').textContent(), '');
  });
}

test("a recording outlives its device's gateway, and says what has happened", async (t) => {
  const page = await openPage(t, browser, `${hall}/#/devices/${STRAP}/characteristics/2a37`);
  await page.getByRole('button', { name: 'Subscribe', exact: true }).first().click();
  await page.getByText('Heard by: kitchen (linked), attic (-78 dBm)').waitFor();
  const log = page.getByRole('group', { name: 'Log' }).first();
  await log.getByText('bpm').first().waitFor();

  process.kill(Number(/kill -9 (\d+)/.exec(tour)[1]), 'SIGKILL');
  await log.getByText('the stream from another gateway broke off').waitFor();
  await log.getByText('the device is passing to another gateway').waitFor();
  await log.locator('tbody tr:first-child', { hasText: 'bpm' }).waitFor();
  await page.getByText('Gateway: attic · Heard by: attic (linked)').waitFor();
  await page.getByRole('button', { name: '2 of 3 gateways' }).waitFor();
});

test('Ctrl-C ends the demo, and leaves nothing', async () => {
  demo.kill('SIGINT');
  assert.deepEqual(await once(demo, 'exit'), [0, null]);
  await assert.rejects(fetch(hall));
  assert.ok(!existsSync(/The logs are in (\S+)\. /.exec(tour)[1]));
});
