import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { assertUsable, button, downloaded, startSite } from './controls/support.js';
import { eventually, HUB, LAMP, STRAP } from './harness.js';

const HEATER = 'devices/AA:00:00:00:00:70';
const OVEN = 'devices/AA:00:00:00:00:71';
const KEY = '231d39c1d7cc1ab1aee224cd096db932';
const STEPS = { every: '3600s', steps: [{ op: 'write', path: 'characteristics/ffe2', text: 'hunter2' }] };

let site;
before(async () => {
  site = await startSite(
    '--gattway.simulator.devices=src/main/resources/demo,src/test/web/controls/heater.yaml,src/test/web/controls/oven.yaml',
    '--gattway.profiles=src/test/web/controls/heater-profile.yaml,src/test/web/controls/oven-profile.yaml',
    `--gattway.devices[0].address=${STRAP}`,
    '--gattway.devices[0].alias=strap',
    '--gattway.devices[0].adapter=sim1',
  );
});
after(() => site.stop());

const stored = (device) => site.call('GET', `/${device}`);
const valueOf = async (uuid) => (await site.call('GET', `/${HEATER}/characteristics/${uuid}/value`)).hex;
const control = (page, name) => page.getByRole('form', { name });
const copied = (page) => page.locator('.toast code').textContent();

async function unfold(page, title) {
  const fold = page.locator(`details[aria-label="${title}"]`);
  await fold.locator('summary').click();
  return fold;
}

test('a profile’s fields are read and set through inputs that fit them, and its commands are sent', async (t) => {
  const page = await site.open(t, HEATER);
  const target = control(page, 'Target').getByRole('spinbutton');
  await button(page, 'Read values').click();
  await page.getByRole('button', { name: 'On', exact: true, pressed: true }).waitFor();
  assert.equal(await target.inputValue(), '21');
  assert.equal(await control(page, 'Room').getByRole('textbox').inputValue(), 'Hall');

  await target.fill('31');
  await button(page, 'Set target').click();
  assert.ok(await target.evaluate((input) => input.validity.rangeOverflow));
  await page.getByRole('slider', { name: 'Target' }).fill('18');
  assert.equal(await target.inputValue(), '18');
  await target.fill('19.5');
  await button(page, 'Set target').click();
  await control(page, 'Mode').getByRole('combobox').selectOption('Frost guard');
  await button(page, 'Set mode').click();
  await button(page, 'Off').click();
  await eventually(async () => assert.equal(await valueOf('ffe1'), '002702'));

  await control(page, 'Serial').getByRole('spinbutton').fill('18446744073709551613');
  await button(page, 'Set serial').click();
  await eventually(async () => assert.equal(await valueOf('ffe3'), 'fffffffffffffffd'));

  await control(page, 'Boost').getByRole('spinbutton').fill('45');
  await button(page, 'Send boost').click();
  await page.getByText('Reply: Minutes left 45 min').waitFor();
  await button(page, 'Send stop').click();
  await eventually(async () => assert.equal(await valueOf('ffe4'), '00'));
});

test('a field is read from where it is written, and setting it outdates that row', async (t) => {
  const page = await site.open(t, `${OVEN}/services/ab00`);
  const row = (uuid) => page.locator('.characteristic').filter({ has: page.getByText(uuid, { exact: true }) });
  await row('ab05:1').locator('.name').getByText('B', { exact: true }).waitFor();
  await button(page, 'Read all').click();
  await row('ab04').locator('.latest').getByText('3', { exact: true }).waitFor();
  await button(page, 'Read values').click();
  await page.getByText(/^Read at/).waitFor();
  assert.equal(await control(page, 'Level').getByRole('spinbutton').inputValue(), '5');
  assert.equal(await control(page, 'Relay').getByRole('spinbutton').inputValue(), '2');

  await button(page, 'Set level').click();
  await row('ab02').locator('.outdated').waitFor();
  assert.equal(await page.locator('.outdated').count(), 1);
});

test('the controls of a page with an old table reach nothing', async (t) => {
  const table = await site.call('GET', `/${OVEN}/services`);
  table.layout = table.layout.replace(/./, (first) => (first === '0' ? '1' : '0'));
  const prepare = (page) => page.route('**/services', (route) => route.fulfill({ json: table }));
  const page = await site.open(t, `${OVEN}/services/ab00`, { prepare });
  await button(page, 'Read all').waitFor();
  await control(page, 'Relay').getByRole('spinbutton').fill('99');
  for (const name of ['Set relay', 'Send stop', 'Read values']) await button(page, name).click();
  await eventually(async () => assert.equal(await page.locator('.profile .notice.bad').count(), 3));
  assert.equal((await site.call('GET', `/${OVEN}/characteristics/ab05:1/value`)).hex, '02');
});

test('readings have their profile’s units or none, show their age in full, and a low battery is marked', async (t) => {
  const watch = ['ab01', 'ab04', '2a19'].map((uuid) => ({ path: `characteristics/${uuid}`, every: '1h' }));
  await site.call('PATCH', `/${OVEN}`, { watch, keepConnected: true });
  t.after(() => site.call('DELETE', `/${OVEN}`));
  await eventually(async () => assert.equal((await stored(OVEN)).values.length, 3));
  // The gateway's reports set the page's clock, so the list is made old instead.
  const devices = JSON.stringify([await stored(OVEN)]).replace(/\d{4}-\d\d-\d\dT[^"]+/g, () =>
    new Date(Date.now() - 150_000).toISOString(),
  );
  const prepare = (page) => page.route('**/devices?', (route) => route.fulfill({ body: devices }));
  const page = await site.open(t, '', { prepare, viewport: { width: 1400, height: 900 } });
  const card = page.locator('.own li', { hasText: 'Oven' });
  await card.locator('.battery.low', { hasText: 'Battery 5 % (2 min ago)' }).waitFor();
  assert.match(await card.innerText(), /350 °F\s+2 min ago[^]*1 bar\s+2 min ago/);
  const cutOff = (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.textContent);
  assert.deepEqual(await card.locator('small, bdi, .foot').evaluateAll(cutOff), []);

  await card.getByRole('link').click();
  await page.getByRole('region', { name: 'Advertising data' }).locator('dd', { hasText: '1 bar' }).waitFor();
  const { values } = await stored(OVEN);
  const unitsOf = (uuid) => values.find(({ path }) => path.includes(uuid)).units;
  assert.deepEqual(['ab01', 'ab04', '2a19'].map(unitsOf), [{ temperature: '°F' }, {}, undefined]);
});

test('a recording is found by the search, and forgetting its device ends it', async (t) => {
  const page = await site.open(t, `${HEATER}/services/ffe0`);
  await page.getByRole('button', { name: 'Notify: Thermostat' }).click();
  const list = page.getByRole('navigation', { name: 'Devices' });
  await list.getByText('Recording').waitFor();
  await list.getByRole('searchbox').fill('recording');
  assert.deepEqual(await list.locator('.name').allTextContents(), ['Heater']);

  await button(await unfold(page, 'Forget'), 'Forget device').click();
  await button(page, 'Forget').click();
  await page.waitForURL(/#\/$/);
  await page.getByRole('link', { name: 'Heater' }).click();
  await button(page, 'Connect').waitFor();
  assert.equal((await stored(HEATER)).state, 'disconnected');
});

test('editing watches keeps steps, force and another client’s changes', async (t) => {
  const forced = { path: 'characteristics/ffe2', every: '3600s', force: true };
  const theirs = { path: 'characteristics/ffe3', every: '3600s' };
  const twin = { path: 'services/ffe0:0/characteristics/ffe5:1' };
  await site.call('PATCH', `/${HEATER}`, { watch: [STEPS, forced] });
  await site.call('PUT', `/${HEATER}/connection`);
  const page = await site.open(t, HEATER);
  const fold = await unfold(page, 'Watches');
  const dialog = page.getByRole('dialog');
  const changeEvery = async (subject, every) => {
    await button(fold, `Edit ${subject}`).click();
    await dialog.getByLabel('Every').fill(every);
  };
  const submit = async (verb) => {
    await button(dialog, verb).click();
    await dialog.waitFor({ state: 'detached' });
  };

  await button(fold, 'Add watch').click();
  await dialog.getByLabel('Characteristic').selectOption('ffe5:1');
  await dialog.getByLabel('Copy as curl').click();
  await dialog.getByText('No command was copied').waitFor();
  await site.call('PATCH', `/${HEATER}`, { watch: [STEPS, forced, theirs] });
  await submit('Add');
  await fold.getByText('Reads every 1h, forced').waitFor();
  await changeEvery(forced.path, '2h');
  await submit('Change');
  await changeEvery('1 step: write', '3h');
  await submit('Change');
  const expected = [{ ...STEPS, every: '10800s' }, { ...forced, every: '7200s' }, theirs, twin];
  assert.deepEqual((await stored(HEATER)).watch, expected);
  assert.doesNotMatch(await page.content(), /hunter2/);

  await changeEvery(theirs.path, '5h');
  const changed = [STEPS, { ...theirs, every: '90s' }];
  await site.call('PATCH', `/${HEATER}`, { watch: changed });
  await button(dialog, 'Change').click();
  await dialog.getByText('Another client has changed or removed this watch').waitFor();
  assert.deepEqual((await stored(HEATER)).watch, changed);
  await button(dialog, 'Cancel').click();

  await fold.getByText('Reads every 90s').waitFor();
  await button(fold, 'Remove 1 step: write').click();
  await submit('Remove');
  await button(fold, `Remove ${theirs.path}`).click();
  await eventually(async () => assert.deepEqual((await stored(HEATER)).watch, []));

  await button(fold, 'Add watch').click();
  await dialog.getByLabel('Path').fill('characteristics/dead');
  await submit('Add');
  await fold.getByText(/Last problem.*dead/).waitFor();
  await fold.getByRole('switch').click();
  await eventually(async () => assert.equal((await stored(HEATER)).useProfile, true));
});

test('a key, publishing and a pin are stored, and forgetting lists them before it erases them', async (t) => {
  const hub = `devices/${HUB}`;
  const page = await site.open(t, hub);
  const alias = page.getByRole('textbox', { name: 'Alias' });
  await alias.fill('half-typed');
  await site.call('PATCH', `/${hub}`, { alias: 'porch' });

  const key = await unfold(page, 'Key');
  await key.getByLabel('Key in hex').fill(KEY.slice(2));
  await button(key, 'Store').click();
  assert.doesNotMatch(await key.locator('.notice.bad').textContent(), new RegExp(KEY.slice(2, 10)));
  await key.getByLabel('Key in hex').fill(KEY);
  await key.getByLabel('Copy as curl: the key').click();
  assert.match(await copied(page), /-d '\{"key":"KEY_IN_HEX"\}'/);
  await button(key, 'Store').click();
  await button(key, 'Reset counter').click();
  await key.getByText('taken on trust').waitFor();
  assert.equal(await key.getByLabel('Key in hex').inputValue(), '');
  await page.getByRole('heading', { name: 'porch' }).waitFor();
  assert.equal(await alias.inputValue(), 'half-typed');

  const second = (await site.call('GET', '/adapters'))[1].address;
  for (const [title, option] of [
    ['Publish to MQTT', 'Never'],
    ['Pin to adapter', second],
  ]) {
    const fold = await unfold(page, title);
    await fold.getByRole('combobox').selectOption(option);
    await button(fold, 'Apply').click();
    await fold.getByText('Saved.').waitFor();
  }
  await page.getByText('MQTT is off on this gateway').waitFor();

  await button(await unfold(page, 'Forget'), 'Forget device').click();
  const losses = await page.getByRole('dialog').getByRole('list').textContent();
  assert.match(losses, /alias porch.*key.*pin.*ban on publishing.*cached/);
  await button(page, 'Cancel').click();
  const settings = async () => {
    const { alias, hasKey, publish, pinnedAdapter } = await stored(hub);
    return [alias, hasKey, publish, pinnedAdapter];
  };
  assert.deepEqual(await settings(), ['porch', true, false, second]);
  await button(page, 'Forget device').click();
  await button(page, 'Forget').click();
  await page.waitForURL(/#\/$/);
  await eventually(async () => assert.deepEqual(await settings(), [null, false, null, null]));
});

test('a declared setting is explained, and a snapshot is saved', async (t) => {
  const page = await site.open(t, 'devices/strap');
  const pin = await unfold(page, 'Pin to adapter');
  assert.match(await pin.locator('option:checked').textContent(), /^sim1 /);
  await pin.getByRole('combobox').selectOption('Any adapter');
  await button(pin, 'Apply').click();
  await pin.getByText('declared in the gateway’s configuration').waitFor();

  const { name, text } = await downloaded(page, button(await unfold(page, 'Snapshot'), 'Download'));
  assert.equal(name, 'strap.yaml');
  assert.match(text, new RegExp(`address: "?${STRAP}[^]*2a37`));
});

test('a token without the scope is told which one it needs', async (t) => {
  await site.call('PATCH', `/devices/${LAMP}`, { watch: [{ ...STEPS, steps: [{ op: 'delay', duration: '1ms' }] }] });
  const page = await site.open(t, `devices/${LAMP}`, { token: 'read' });
  await button(await unfold(page, 'Watches'), 'Edit 1 step: delay').click();
  await button(page, 'Change').click();
  await page.getByText('This needs a token with the scope admin. Sign out').waitFor();
});

test('the controls are accessible and fit, on a desktop and on a dark phone', async (t) => {
  await site.call('PATCH', `/${HEATER}`, { key: KEY, watch: [STEPS, 'services/ffe0:0/characteristics/ffe5:1'] });
  const page = await site.open(t, HEATER, { hasTouch: true });
  await button(page, 'On').click();
  await page.getByText('Sent.').waitFor();
  await page.locator('.fold').evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
  await assertUsable(page, '.profile, .settings');
  await button(page, 'Add watch').click();
  await assertUsable(page, 'dialog');
});
