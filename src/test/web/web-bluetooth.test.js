import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, before, test } from 'node:test';
import { eventually, HUB, openPage, startBrowser, startGateway, startProxy, STRAP, TRAP } from './harness.js';

/* global device, failureOf */

let gateway, browser, site;
const sitePort = () => site.address().port;

before(async () => {
  // Somebody's existing page, on another origin, with the one tag added.
  site = createServer((request, response) => {
    const tag =
      request.url === '/module'
        ? `type="module" src="${gateway.url}/gattway.js"`
        : `src="${gateway.url}/web-bluetooth.js"`;
    response.setHeader('Content-Type', 'text/html');
    response.end(`<script ${tag}></script><script>document.title = typeof navigator.bluetooth</script><body>`);
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const allowed = `--gattway.allowed-origins=http://localhost:${sitePort()}`;
  [gateway, browser] = await Promise.all([startGateway(allowed), startBrowser()]);
});
after(() => Promise.all([gateway.stop(), browser.close(), site.close()]));

async function open(t, url = `http://localhost:${sitePort()}/`) {
  const page = await openPage(t, browser);
  await page.addInitScript(() => {
    delete Navigator.prototype.bluetooth;
    globalThis.failureOf = (work) =>
      work().then(
        () => 'no failure',
        (error) => error.name,
      );
  });
  await page.clock.install();
  await page.goto(url);
  return page;
}

/** Picks the device in the chooser, and leaves it connected as the global `device`. */
async function connect(page, address, optionalServices) {
  const connected = page.evaluate(async (optionalServices) => {
    globalThis.device = await navigator.bluetooth.requestDevice({ acceptAllDevices: true, optionalServices });
    await device.gatt.connect();
  }, optionalServices);
  await page.getByRole('button', { name: address }).click();
  await connected;
}

test('the example page shows a heart rate, and hears of a disconnection', async (t) => {
  const page = await open(t, `${gateway.url}/examples/heart-rate.html`);
  await page.getByRole('button', { name: 'Connect' }).click();
  await page.getByRole('button', { name: /Heart strap/ }).click();
  await page.locator('#rate', { hasText: /^7\d$/ }).waitFor();
  await gateway.call('DELETE', `/devices/${STRAP}/connection`);
  await page.getByText('Disconnected.').waitFor();
});

test('either tag supplies the API, the classic one before the next script runs', async (t) => {
  assert.equal(await (await open(t)).title(), 'object');
  const page = await open(t, `http://localhost:${sitePort()}/module`);
  assert.equal(await page.evaluate(() => navigator.bluetooth.getAvailability()), true);
  assert.equal(
    await page.evaluate(() => BluetoothUUID.getCharacteristic('gap.device_name')),
    '00002a00-0000-1000-8000-00805f9b34fb',
  );
});

test('a page of a site that is not allowed is told what to do', async (t) => {
  const page = await open(t);
  const advised = page.waitForEvent('console', (message) => message.text().includes('gattway.allowed-origins'));
  await page.goto(`http://127.0.0.1:${sitePort()}/`);
  await advised;
  await assert.rejects(
    page.evaluate(() => navigator.bluetooth.requestDevice({ acceptAllDevices: true })),
    /SecurityError.*gattway\.allowed-origins/,
  );
});

test('the chooser offers what the filters match, and cancelling is a NotFoundError', async (t) => {
  const page = await open(t);
  await gateway.call('GET', '/devices?scan=1500ms');
  for (const [options, expected] of [
    ["{filters: [{services: ['heart_rate']}, {name: 'Hub'}]}", ['Heart strap', 'Hub']],
    ["{filters: [{namePrefix: 'Fr'}], exclusionFilters: [{name: 'Fridge'}]}", ['Front door']],
    ["{filters: [{services: [0xfff0], namePrefix: 'La'}, {services: [0x180d], name: 'Hub'}]}", ['Lamp']],
    [
      '{filters: [{manufacturerData: [{companyIdentifier: 0x499, dataPrefix: Uint8Array.of(0xf5), mask: Uint8Array.of(15)}]}]}',
      ['Fridge'],
    ],
    [
      '{filters: [{serviceData: [{service: 0xfcd2}]}, {manufacturerData: [{companyIdentifier: 76, dataPrefix: Uint8Array.of(3)}]}]}',
      ['Bedroom'],
    ],
  ]) {
    const outcome = page.evaluate(`failureOf(() => navigator.bluetooth.requestDevice(${options}))`);
    await page.locator('dialog bdi').first().waitFor();
    assert.deepEqual((await page.locator('dialog bdi').allTextContents()).sort(), expected, options);
    await page.keyboard.press('Escape');
    assert.equal(await outcome, 'NotFoundError');
  }
});

test('bad options are TypeErrors', async (t) => {
  const page = await open(t);
  for (const options of [
    {},
    { filters: [] },
    { filters: [{}] },
    { filters: [{ services: [] }] },
    { filters: [{ services: ['180d'] }] },
    { filters: [{ namePrefix: '' }] },
    { filters: [{ name: 'x'.repeat(249) }] },
    { filters: [{ name: 'x' }], acceptAllDevices: true },
    { acceptAllDevices: true, optionalServices: ['heart-rate'] },
    { acceptAllDevices: true, exclusionFilters: [{ name: 'x' }] },
  ]) {
    const failure = await page.evaluate((given) => failureOf(() => navigator.bluetooth.requestDevice(given)), options);
    assert.equal(failure, 'TypeError', JSON.stringify(options));
  }
});

test('the plural getters give each twin, and reads and writes reach the right one', async (t) => {
  const page = await open(t);
  await connect(page, HUB, ['automation_io', 'battery_service']);
  const seen = await page.evaluate(async () => {
    const io = await device.gatt.getPrimaryService('automation_io');
    const [door, window] = await io.getCharacteristics('digital');
    await window.writeValueWithResponse(Uint8Array.of(9));
    const label = await window.getDescriptor('gatt.characteristic_user_description');
    await (await door.getDescriptor(0x2901)).writeValue(new TextEncoder().encode('Gate'));
    const remote = await io.getIncludedService('battery_service');
    return {
      primary: (await device.gatt.getPrimaryServices()).map((service) => service.uuid.slice(4, 8)),
      same: door === (await io.getCharacteristic(0x2a56)) && door.service.device === device,
      values: [(await door.readValue()).getUint8(0), (await window.readValue()).getUint8(0)],
      label: new TextDecoder().decode(await label.readValue()),
      formats: (await (await io.getCharacteristic('aggregate')).getDescriptors(0x2904)).length,
      remote: [remote.isPrimary, (await (await remote.getCharacteristic('battery_level')).readValue()).getUint8(0)],
      abilities: [door.properties.notify, door.properties.writeWithoutResponse],
      chosen: (await navigator.bluetooth.getDevices()).map(({ name }) => name),
    };
  });
  assert.deepEqual(seen, {
    primary: ['180f', '1815'],
    same: true,
    values: [0, 9],
    label: 'Window',
    formats: 2,
    remote: [false, 42],
    abilities: [true, false],
    chosen: ['Hub'],
  });
  const gate = await gateway.call('GET', `/devices/${HUB}/characteristics/2a56:0/descriptors/2901/value`);
  assert.equal(gate.hex, '47617465');
});

test('notifications follow both kinds of write, bubble, and stop when asked', async (t) => {
  const page = await open(t);
  await connect(page, TRAP, [0xeee0]);
  const heard = await page.evaluate(async () => {
    const echo = await (await device.gatt.getPrimaryService(0xeee0)).getCharacteristic(0xeee1);
    const heard = [];
    const next = () => new Promise((resolve) => (echo.oncharacteristicvaluechanged = resolve));
    navigator.bluetooth.addEventListener('characteristicvaluechanged', (event) =>
      heard.push(event.target.value.getUint8(0)),
    );
    await Promise.all([echo.startNotifications(), echo.startNotifications()]);
    await Promise.all([next(), echo.writeValueWithResponse(Uint8Array.of(1))]);
    await Promise.all([next(), echo.writeValueWithoutResponse(Uint8Array.of(2).buffer)]);
    await echo.stopNotifications();
    await echo.writeValue(Uint8Array.of(3));
    await echo.writeValue(Uint8Array.of(4));
    await echo.readValue();
    return heard;
  });
  assert.deepEqual(heard, [1, 2, 4]);
});

test('failures have the standard names', async (t) => {
  const page = await open(t);
  await connect(page, STRAP, ['heart_rate', 'glucose']);
  const failures = await page.evaluate(async () => {
    const service = await device.gatt.getPrimaryService('heart_rate');
    const [rate, location, control] = await service.getCharacteristics();
    const failures = {
      notAskedFor: await failureOf(() => device.gatt.getPrimaryService('battery_service')),
      absentService: await failureOf(() => device.gatt.getPrimaryService('glucose')),
      absentDescriptor: await failureOf(() => location.getDescriptors()),
      notReadable: await failureOf(() => rate.readValue()),
      notNotifying: await failureOf(() => location.startNotifications()),
      wrongWrite: await failureOf(() => control.writeValueWithoutResponse(Uint8Array.of(1))),
      refused: await failureOf(() => control.writeValue(Uint8Array.of(1))),
      tooLong: await failureOf(() => control.writeValue(new Uint8Array(513))),
      notBytes: await failureOf(() => control.writeValue(3)),
      configuration: await failureOf(async () => (await rate.getDescriptor(0x2902)).writeValue(Uint8Array.of(1, 0))),
    };
    const inFlight = failureOf(() => location.readValue());
    device.gatt.disconnect();
    failures.cutOff = await inFlight;
    failures.disconnected = await failureOf(() => location.readValue());
    const connecting = failureOf(() => device.gatt.connect());
    device.gatt.disconnect();
    failures.cancelled = await connecting;
    await device.gatt.connect();
    failures.stale = await failureOf(() => location.readValue());
    return failures;
  });
  assert.deepEqual(failures, {
    notAskedFor: 'SecurityError',
    absentService: 'NotFoundError',
    absentDescriptor: 'NotFoundError',
    notReadable: 'NotSupportedError',
    notNotifying: 'NotSupportedError',
    wrongWrite: 'NotSupportedError',
    refused: 'InvalidModificationError',
    tooLong: 'InvalidModificationError',
    notBytes: 'TypeError',
    configuration: 'SecurityError',
    cutOff: 'NetworkError',
    disconnected: 'NetworkError',
    cancelled: 'AbortError',
    stale: 'InvalidStateError',
  });
});

test('the link is held while the page is connected, and a long outage disconnects it', async (t) => {
  const proxy = await startProxy(gateway.port);
  t.after(proxy.stop);
  const page = await open(t, `${proxy.url}/examples/heart-rate.html`);
  const isHeld = async () => (await gateway.call('GET', `/devices/${TRAP}/connection`)).held;
  await connect(page, TRAP, []);
  assert.equal(await isHeld(), true);
  await page.evaluate(() => void (device.ongattserverdisconnected = () => (document.title = 'lost')));
  proxy.cut();
  await eventually(async () => assert.equal(await isHeld(), false));
  assert.equal(await page.evaluate(() => device.gatt.connected), true);
  await eventually(async () => {
    await page.clock.runFor(10_000);
    assert.equal(await page.title(), 'lost');
  });
});
