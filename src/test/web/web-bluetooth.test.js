import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, HUB, startBrowser, startGateway, startProxy, STRAP, TRAP } from './harness.js';
import { choose, connect, openSite, startSite, TAG, TICKER } from './web-bluetooth-site.js';

/* global device, early, failureOf, next */

const DEVICES = 'src/main/resources/demo,src/test/web/devices,src/test/web/web-bluetooth-devices';

/** What a page's first script can do, before any module has loaded. */
const EARLY = `
  var BluetoothLEScan = 'mine';
  var early = {
    bluetooth: navigator.bluetooth,
    hasHandler: 'onavailabilitychanged' in navigator.bluetooth,
    uuid: BluetoothUUID.getService(0x180d),
    heard: [],
  };
  navigator.bluetooth.ongattserverdisconnected = () => early.heard.push('handler');
  navigator.bluetooth.addEventListener('gattserverdisconnected', () => early.heard.push('listener'));`;

let gateway, browser, site;

before(async () => {
  site = await startSite((path) => {
    const url = new URL(path, site.url).searchParams.get('gateway') ?? gateway.url;
    const classic = `<script src="${url}/web-bluetooth.js"></script>`;
    const pages = {
      '/module': `<script type="module" src="${gateway.url}/gattway.js"></script>`,
      '/early': `${classic}<script>${EARLY}</script>`,
    };
    return `${pages[path] ?? classic}<body>`;
  });
  const settings = [`--gattway.allowed-origins=${site.url}`, `--gattway.simulator.devices=${DEVICES}`];
  [gateway, browser] = await Promise.all([startGateway(...settings), startBrowser()]);
});
after(() => Promise.all([gateway.stop(), browser.close(), site.stop()]));

const open = (t, url = site.url) => openSite(t, browser, url);

test('the example page shows a heart rate, and hears of a disconnection', async (t) => {
  const page = await open(t, `${gateway.url}/examples/heart-rate.html`);
  await page.getByRole('button', { name: 'Connect' }).click();
  await page.getByRole('button', { name: /Heart strap/ }).click();
  await page.locator('#rate', { hasText: /^7\d$/ }).waitFor();
  await gateway.call('DELETE', `/devices/${STRAP}/connection`);
  await page.getByText('Disconnected.').waitFor();
});

test('the module supplies the API where the browser has none', async (t) => {
  const page = await open(t, `${site.url}/module`);
  assert.equal(await page.evaluate(() => navigator.bluetooth.getAvailability()), true);
  assert.equal(
    await page.evaluate(() => BluetoothUUID.getCharacteristic('gap.device_name')),
    '00002a00-0000-1000-8000-00805f9b34fb',
  );
});

test('what a page does right after the classic tag holds once the modules have loaded', async (t) => {
  const page = await open(t, `${site.url}/early`);
  await connect(page, TRAP, []);
  const seen = await page.evaluate(() => {
    device.gatt.disconnect();
    const same = early.bluetooth === navigator.bluetooth && early.bluetooth instanceof globalThis.Bluetooth;
    return { ...early, bluetooth: same, heard: early.heard.sort(), own: globalThis.BluetoothLEScan };
  });
  assert.deepEqual(seen, {
    bluetooth: true,
    hasHandler: true,
    uuid: '0000180d-0000-1000-8000-00805f9b34fb',
    heard: ['handler', 'listener'],
    own: 'mine',
  });
});

test('a page of a site that is not allowed is told what to do', async (t) => {
  const page = await open(t);
  const advice = `Add ${site.strangeUrl} to gattway.allowed-origins`;
  const advised = page.waitForEvent('console', (message) => message.text().includes(advice));
  await page.goto(site.strangeUrl);
  await advised;
  assert.equal(await page.evaluate(() => navigator.bluetooth.getAvailability()), false);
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
    [
      "{filters: new Set([{services: Uint16Array.of(0x180d)}, {name: {toString: () => 'Hub'}}])}",
      ['Heart strap', 'Hub'],
    ],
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
    { acceptAllDevices: true, optionalServices: 'heart_rate' },
    { acceptAllDevices: true, filters: null },
    { filters: { name: 'x' } },
    { filters: [{ manufacturerData: [{}] }] },
    { filters: [{ manufacturerData: [{ companyIdentifier: 0x10000 }] }] },
    { filters: [{ manufacturerData: [{ companyIdentifier: 76 }, { companyIdentifier: '76' }] }] },
    { filters: [{ manufacturerData: [{ companyIdentifier: 76, dataPrefix: [2] }] }] },
    { filters: [{ serviceData: [{}] }] },
    'all',
  ]) {
    const failure = await page.evaluate((given) => failureOf(() => navigator.bluetooth.requestDevice(given)), options);
    assert.equal(failure, 'TypeError', JSON.stringify(options));
  }
  for (const options of [{}, { filters: [] }, { filters: [{ name: 'x' }], acceptAllAdvertisements: true }]) {
    const failure = await page.evaluate((given) => failureOf(() => navigator.bluetooth.requestLEScan(given)), options);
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
      noUuid: await failureOf(() => service.getCharacteristic()),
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
    noUuid: 'TypeError',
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

test('each object has the members of its interface, and no state that a page could print or change', async (t) => {
  const page = await open(t);
  await connect(page, TRAP, [0xeee0]);
  const shapes = await page.evaluate(async () => {
    const service = await device.gatt.getPrimaryService(0xeee0);
    const characteristic = await service.getCharacteristic(0x2a29);
    const scan = await navigator.bluetooth.requestLEScan({ filters: [{ name: 'Ticker' }] });
    const { manufacturerData } = await next(navigator.bluetooth, 'advertisementreceived');
    const objects = [navigator.bluetooth, device, device.gatt, service, characteristic, characteristic.properties];
    objects.push(await characteristic.getDescriptor(0x2901), scan, manufacturerData);
    const shapes = {};
    for (const object of objects) {
      const name = Object.prototype.toString.call(object).slice('[object '.length, -1);
      const type = globalThis[name];
      const members = Object.entries(Object.getOwnPropertyDescriptors(type.prototype));
      const listed = members.filter(([, { enumerable }]) => enumerable);
      shapes[name] = {
        members: listed.map(([key, { value, set }]) => key + (value ? `(${value.length})` : set ? '=' : '')).sort(),
        parent: Object.getPrototypeOf(type.prototype).constructor.name,
        own: Reflect.ownKeys(object),
        json: JSON.stringify(object),
        isInstance: object instanceof type,
        constructing: await failureOf(() => new type()),
      };
    }
    return shapes;
  });
  const ofService = 'oncharacteristicvaluechanged= onserviceadded= onservicechanged= onserviceremoved=';
  const ofDevice = `${ofService} onadvertisementreceived= ongattserverdisconnected=`;
  const shape = (parent, members) => ({
    members: members.split(/\s+/).sort(),
    parent,
    own: [],
    json: '{}',
    isInstance: true,
    constructing: 'TypeError',
  });
  assert.deepEqual(shapes, {
    Bluetooth: shape(
      'EventTarget',
      `getAvailability(0) getDevices(0) requestDevice(0) requestLEScan(0) referringDevice
      onavailabilitychanged= ${ofDevice}`,
    ),
    BluetoothDevice: shape(
      'EventTarget',
      `id name gatt forget(0) watchAdvertisements(0) watchingAdvertisements ${ofDevice}`,
    ),
    BluetoothRemoteGATTServer: shape(
      'Object',
      'device connected connect(0) disconnect(0) getPrimaryService(1) getPrimaryServices(0)',
    ),
    BluetoothRemoteGATTService: shape(
      'EventTarget',
      `device uuid isPrimary getCharacteristic(1) getCharacteristics(0)
      getIncludedService(1) getIncludedServices(0) ${ofService}`,
    ),
    BluetoothRemoteGATTCharacteristic: shape(
      'EventTarget',
      `service uuid properties value getDescriptor(1) getDescriptors(0) readValue(0) writeValue(1)
      writeValueWithResponse(1) writeValueWithoutResponse(1) startNotifications(0) stopNotifications(0)
      oncharacteristicvaluechanged=`,
    ),
    BluetoothCharacteristicProperties: shape(
      'Object',
      `broadcast read writeWithoutResponse write notify indicate authenticatedSignedWrites reliableWrite
      writableAuxiliaries`,
    ),
    BluetoothRemoteGATTDescriptor: shape('Object', 'characteristic uuid value readValue(0) writeValue(1)'),
    BluetoothLEScan: shape('Object', 'filters keepRepeatedDevices acceptAllAdvertisements active stop(0)'),
    BluetoothManufacturerDataMap: shape('Object', 'size entries(0) keys(0) values(0) get(1) has(1) forEach(1)'),
  });
});

test('one event bubbles up the tree until it is stopped, and a handler keeps its place among the listeners', async (t) => {
  const page = await open(t);
  await connect(page, TRAP, [0xeee0]);
  const stories = await page.evaluate(async () => {
    const service = await device.gatt.getPrimaryService(0xeee0);
    const echo = await service.getCharacteristic(0xeee1);
    const [story, events] = [[], new Set()];
    const tell = () => echo.readValue().then(() => story.splice(0).join(', '));
    for (const [name, node] of Object.entries({ echo, service, device, root: navigator.bluetooth })) {
      node.addEventListener('characteristicvaluechanged', (event) => {
        events.add(event);
        story.push(`${name} ${event.target === echo && event.currentTarget === node && event.eventPhase}`);
      });
    }
    const stories = [await tell(), events.size];
    service.oncharacteristicvaluechanged = (event) => event.stopPropagation();
    service.addEventListener('characteristicvaluechanged', () => story.push('later'));
    stories.push(await tell());
    service.oncharacteristicvaluechanged = (event) => event.stopImmediatePropagation();
    stories.push(await tell());
    service.oncharacteristicvaluechanged = 'not a function';
    return [...stories, service.oncharacteristicvaluechanged, await tell()];
  });
  assert.deepEqual(stories, [
    'echo 2, service 3, device 3, root 3',
    1,
    'echo 2, service 3, later',
    'echo 2, service 3',
    null,
    'echo 2, service 3, later, device 3, root 3',
  ]);
});

/** Runs in the page. It waits for an advertisement, and gives its fields with short UUIDs and data in hex. */
async function nextAdvertisement() {
  const event = await next(navigator.bluetooth, 'advertisementreceived');
  const short = (key) => (typeof key === 'number' ? key.toString(16) : key.slice(4, 8));
  const data = (map) => [...map].map(([key, { buffer }]) => `${short(key)}=${new Uint8Array(buffer)}`).sort();
  return {
    from: event.target === event.device && [event.device.id, event.device.name, event.name],
    signal: [event.rssi, event.txPower],
    uuids: event.uuids.map(short).sort(),
    data: [...data(event.manufacturerData), ...data(event.serviceData)],
  };
}

test('a watch brings what the page has asked for of its device, until its signal is aborted', async (t) => {
  const page = await open(t);
  await choose(page, TICKER, { optionalServices: [0xbbb0], optionalManufacturerData: [0xfff2] });
  const states = await page.evaluate(async () => {
    const watch = (signal) => failureOf(() => device.watchAdvertisements({ signal }));
    const [first, second] = [new AbortController(), new AbortController()];
    const cancelled = watch(first.signal);
    const overlapping = watch();
    first.abort();
    const states = { cancelled: await cancelled, overlapping: await overlapping, aborted: await watch(first.signal) };
    states.notASignal = await watch(second);
    states.started = [await watch(second.signal), await watch(), device.watchingAdvertisements];
    second.abort();
    states.stopped = device.watchingAdvertisements;
    await device.watchAdvertisements();
    return states;
  });
  assert.deepEqual(states, {
    cancelled: 'AbortError',
    overlapping: 'InvalidStateError',
    aborted: 'AbortError',
    notASignal: 'TypeError',
    started: ['no failure', 'no failure', true],
    stopped: false,
  });
  assert.deepEqual(await page.evaluate(nextAdvertisement), {
    from: [TICKER, 'Ticker', 'Ticker'],
    signal: [-70, -4],
    uuids: ['bbb0'],
    data: ['fff2=1,2', 'bbb0=4'],
  });
});

test('a scan brings all of each advertisement that matches, but no leave to connect', async (t) => {
  const page = await open(t);
  const described = await page.evaluate(async () => {
    const manufacturerData = [{ companyIdentifier: 0xfff2, dataPrefix: Uint8Array.of(1) }];
    const scan = await navigator.bluetooth.requestLEScan({ filters: [{ manufacturerData }] });
    const { device } = await next(navigator.bluetooth, 'advertisementreceived');
    return {
      scan: [scan.active, scan.acceptAllAdvertisements, scan.filters[0].name],
      mask: [...new Uint8Array(scan.filters[0].manufacturerData.get(0xfff2).mask)],
      connecting: await failureOf(() => device.gatt.connect()),
      chosen: await navigator.bluetooth.getDevices(),
    };
  });
  assert.deepEqual(described, { scan: [true, false, null], mask: [255], connecting: 'SecurityError', chosen: [] });
  assert.deepEqual(await page.evaluate(nextAdvertisement), {
    from: [TICKER, 'Ticker', 'Ticker'],
    signal: [-70, -4],
    uuids: ['bbb0', 'bbb8'],
    data: ['fff2=1,2', 'fff3=3', 'bbb0=4', 'bbb8=5'],
  });
});

test('an advertisement comes once though scans and a watch overlap, and each ends by itself', async (t) => {
  const page = await open(t);
  const sent = new Set();
  page.on('websocket', (socket) =>
    socket.on('framereceived', ({ payload }) => {
      const { params } = JSON.parse(payload);
      if (params?.device === TICKER) sent.add(params.id);
    }),
  );
  await choose(page, TICKER);
  const heard = await page.evaluate(async () => {
    const scan = () => navigator.bluetooth.requestLEScan({ filters: [{ name: 'Ticker' }] });
    const watch = new AbortController();
    const [first, second] = await Promise.all([scan(), scan(), device.watchAdvertisements(watch)]);
    const heard = [];
    for (const end of [() => first.stop(), () => second.stop(), () => watch.abort()]) {
      for (let i = 0; i < 4; i++) heard.push((await next(device, 'advertisementreceived')).serviceData.size);
      end();
    }
    return heard.join('');
  });
  // A watch alone shows no service's data, as the page has asked for none.
  assert.equal(heard, '222222220000');
  // Where one ends, the next may pass on the advertisement that it has just passed on.
  await eventually(() => assert.ok(sent.size >= heard.length - 2, `${sent.size} advertisements`));
});

test('a page that waits for an advertisement after a reload is not kept waiting by the link it left', async (t) => {
  const page = await open(t);
  await connect(page, TAG, [0xaaa0]);
  await page.reload();
  const seen = await page.evaluate(async () => {
    const [device] = await navigator.bluetooth.getDevices();
    const [event] = await Promise.all([next(device, 'advertisementreceived'), device.watchAdvertisements()]);
    const service = await (await device.gatt.connect()).getPrimaryService(0xaaa0);
    const value = await (await service.getCharacteristic(0xaaa1)).readValue();
    return [event.name, event.rssi, event.serviceData.size, value.getUint8(0)];
  });
  assert.deepEqual(seen, ['Tag', null, 0, 7]);
});

test('choices add up across tabs, outlast what else is in the storage, and end everywhere when forgotten', async (t) => {
  const page = await open(t);
  const names = (tab) => tab.evaluate(async () => (await navigator.bluetooth.getDevices()).map(({ name }) => name));
  await connect(page, HUB, ['battery_service']);
  const other = await page.context().newPage();
  await other.goto(site.url);
  await eventually(async () => assert.deepEqual(await names(other), ['Hub']));
  await choose(other, TICKER);
  await connect(other, HUB, ['automation_io']);
  assert.equal(await other.evaluate(async () => (await device.gatt.getPrimaryServices()).length), 2);

  await other.evaluate(() => device.forget());
  await eventually(async () => assert.equal(await page.evaluate(() => device.gatt.connected), false));
  assert.equal(await page.evaluate(() => failureOf(() => device.gatt.connect())), 'SecurityError');

  await page.evaluate(() => {
    const key = localStorage.key(0);
    const junk = [null, 1, { address: '../adapters', name: 'x', services: [], companies: [] }];
    localStorage.setItem(key, JSON.stringify([...junk, ...JSON.parse(localStorage.getItem(key))]));
  });
  assert.deepEqual(await names(page), ['Ticker']);
  await page.evaluate(() => localStorage.setItem(localStorage.key(0), '{'));
  assert.deepEqual(await names(page), []);
});

test('where storage is switched off, a choice lasts as long as the page', async (t) => {
  const page = await open(t);
  await page.evaluate(() =>
    Object.defineProperty(window, 'localStorage', {
      get: () => {
        throw new DOMException('Denied', 'SecurityError');
      },
    }),
  );
  await connect(page, TRAP, []);
  assert.equal(await page.evaluate(async () => (await navigator.bluetooth.getDevices())[0] === device), true);
});

test('availability follows the gateway, and a scan outlasts its outage', async (t) => {
  const proxy = await startProxy(gateway.port);
  t.after(proxy.stop);
  const page = await open(t, `${proxy.url}/examples/heart-rate.html`);
  await page.evaluate(async () => {
    navigator.bluetooth.onavailabilitychanged = (event) => (document.title += ` ${event.value}`);
    document.title = await navigator.bluetooth.getAvailability();
    await navigator.bluetooth.requestLEScan({ filters: [{ name: 'Ticker' }] });
  });
  proxy.cut();
  await eventually(async () => assert.equal(await page.title(), 'true false'));
  proxy.mend();
  await eventually(async () => assert.equal(await page.title(), 'true false true'));
  assert.equal((await page.evaluate(nextAdvertisement)).from[0], TICKER);
});

test('with the adapter off, Bluetooth is still available, and a scan is an InvalidStateError', async (t) => {
  const page = await open(t);
  await gateway.call('PATCH', '/adapters/sim0', { powered: false });
  t.after(() => gateway.call('PATCH', '/adapters/sim0', { powered: true }));
  const seen = await page.evaluate(async () => {
    const error = await navigator.bluetooth.requestLEScan({ acceptAllAdvertisements: true }).catch((error) => error);
    return [await navigator.bluetooth.getAvailability(), error.name, error.cause.code];
  });
  assert.deepEqual(seen, [true, 'InvalidStateError', 'adapter-unavailable']);
});

/** Starts numbered writes without waiting for any. It leaves their global `outcomes`, and the `echoes` of the tag. */
async function writeMany(page, count) {
  await connect(page, TAG, [0xaaa0]);
  await page.evaluate(async (count) => {
    const echo = await (await device.gatt.getPrimaryService(0xaaa0)).getCharacteristic(0xaaa1);
    globalThis.echoes = [];
    echo.oncharacteristicvaluechanged = () => globalThis.echoes.push(echo.value.getUint16(0, true));
    await echo.startNotifications();
    const write = (_, i) => failureOf(() => echo.writeValue(Uint16Array.of(i)));
    globalThis.outcomes = Promise.all(Array.from({ length: count }, write));
  }, count);
}

test('more writes than the gateway lets wait all arrive, in their order', async (t) => {
  const page = await open(t);
  await writeMany(page, 600);
  assert.deepEqual(new Set(await page.evaluate(() => globalThis.outcomes)), new Set(['no failure']));
  await eventually(async () => assert.deepEqual(await page.evaluate(() => globalThis.echoes), [...Array(600).keys()]));
});

test('the writes behind one that is lost are not sent', async (t) => {
  const proxy = await startProxy(gateway.port);
  t.after(proxy.stop);
  const page = await open(t, `${site.url}/?gateway=${proxy.url}`);
  await writeMany(page, 5000);
  proxy.cut();
  proxy.mend();
  const outcomes = await page.evaluate(() => globalThis.outcomes);
  assert.deepEqual(new Set(outcomes.slice(outcomes.indexOf('NetworkError'))), new Set(['NetworkError']));
});

test('the chooser finds a device that is beyond its rows', async (t) => {
  const page = await open(t);
  const crowd = Array.from({ length: 500 }, (_, i) => ({
    address: `CC:00:00:00:0${Math.floor(i / 100)}:${String(i % 100).padStart(2, '0')}`,
    name: `Sensor ${i}`,
    rssi: i === 499 ? -90 : -50,
  }));
  await page.route('**/api/v1/devices', (route) =>
    route.fulfill({ json: crowd, headers: { 'Access-Control-Allow-Origin': site.url } }),
  );
  const chosen = page.evaluate(async () => (await navigator.bluetooth.requestDevice({ acceptAllDevices: true })).id);
  await page.getByText(/200 of 5\d\d are shown/).waitFor();
  await page.getByLabel('Search').fill('04:9');
  assert.equal(await page.locator('dialog li').count(), 10);
  await page.getByLabel('Search').fill('sensor 499');
  await page.locator('dialog li button').click();
  assert.equal(await chosen, 'CC:00:00:00:04:99');
});
