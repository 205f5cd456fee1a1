import assert from 'node:assert/strict';
import { after, afterEach, before, test } from 'node:test';
import { EXAMPLES } from '../../main/web/dashboard/peripherals/examples.js';
import { assertUsable, button, downloaded, startSite } from './controls/support.js';
import { eventually, HUB } from './harness.js';

const TWINS = `# A comment, and a key that has no effect on air
rssi: -40
advertisement: {name: <b>Twins</b>}
services:
  - uuid: fff0
    characteristics:
      - {uuid: fff1, properties: [read, write, notify], hex: 01}
      - {uuid: fff1, properties: [read, write, notify], hex: 02, descriptors: [{uuid: 2901, text: Second}]}
`;

let site;
before(async () => (site = await startSite()));
after(() => site.stop());
afterEach(async () => {
  for (const { name } of await site.call('GET', '/peripherals')) await site.call('DELETE', `/peripherals/${name}`);
});

const fileOf = (name) => site.call('GET', `/peripherals/${name}/definition`);
const group = (page, name) => page.getByRole('group', { name, exact: true });
const editor = (page) => page.getByRole('textbox', { name: 'Device file' });

async function putOnAir(page) {
  await button(page, 'Put on air').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

test('every example can go on air as it is', async () => {
  for (const [title, text] of EXAMPLES) {
    const { state, notes } = await site.call('PUT', '/peripherals/example', text);
    assert.deepEqual([title, state, notes], [title, 'on-air', []]);
  }
});

test('a peripheral is made from an example or a file, never over another, and is deleted', async (t) => {
  await site.call('PUT', '/peripherals/taken', 'advertisement: {name: Taken}\n');
  const page = await site.open(t, 'peripherals');
  await page.getByRole('link', { name: /taken On air.*Beacon/ }).waitFor();
  await button(page, 'New peripheral').click();
  await page.getByRole('textbox', { name: 'Name' }).fill('taken');
  await button(page, 'Put on air').click();
  await page.getByText('There is a peripheral taken already').waitFor();

  await page.getByRole('textbox', { name: 'Name' }).fill('twins');
  await editor(page).fill('advertisement: {name: Mine}\nservces: []\n');
  await button(page, 'Put on air').click();
  await page.getByText(/line 2.*servces/).waitFor();
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await page.getByLabel('Example').selectOption('Heart rate monitor');
  assert.match(await editor(page).inputValue(), /2a37/);
  await button(page, 'Bring back my text').click();
  assert.match(await editor(page).inputValue(), /Mine/);

  const choose = (buffer) => page.locator('dialog [type=file]').setInputFiles({ name: 'a.yaml', mimeType: '', buffer });
  await choose(Buffer.from([0x80, 0x81]));
  await page.getByText('a.yaml is not text').waitFor();
  await choose(Buffer.from(`\ufeff${TWINS}`, 'utf16le'));
  await eventually(async () => assert.equal(await editor(page).inputValue(), TWINS));
  await putOnAir(page);
  await page.getByText('These keys have no effect on air: rssi').waitFor();
  await page.getByRole('region', { name: 'Broadcast' }).getByText('<b>Twins</b>').waitFor();

  await button(page, 'Delete').click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await page.getByRole('link', { name: /taken/ }).waitFor();
  const left = (await site.call('GET', '/peripherals')).map(({ name, advertisement }) => [name, advertisement.name]);
  assert.deepEqual(left, [['taken', 'Taken']]);
});

test('an edit keeps the file’s text and the overrides, and shows another client’s change first', async (t) => {
  const path = '/peripherals/twins?adapter=sim1&acceptPairing=false';
  const file = `${TWINS}acceptPairing: true\n`;
  const { pinnedAdapter } = await site.call('PUT', path, file);
  const page = await site.open(t, 'peripherals/twins');
  await button(page, 'Edit').click();
  assert.equal(await editor(page).inputValue(), file);
  const [mine, theirs] = [`${file}# Mine\n`, `${file}# Theirs\n`];
  await editor(page).fill(mine);

  await site.call('PUT', path, theirs);
  await button(page, 'Put on air').click();
  assert.equal(await page.getByRole('textbox', { name: 'Their version' }).inputValue(), theirs);
  await button(page, 'Put on air').click();
  assert.equal(await fileOf('twins'), theirs);

  await page.getByLabel('Replace their version').check();
  await putOnAir(page);
  const now = await site.call('GET', '/peripherals/twins');
  assert.deepEqual([now.pinnedAdapter, now.acceptPairing], [pinnedAdapter, false]);
  assert.deepEqual(await downloaded(page, button(page, 'Download')), { name: 'twins.yaml', text: mine });
});

test('a value is set and notified on the right twin, and what a central does is shown', async (t) => {
  const { address } = await site.call('PUT', '/peripherals/twins?adapter=sim1', TWINS);
  const page = await site.open(t, 'peripherals/twins');
  const second = group(page, 'fff0/fff1:1');
  await second.getByText('02', { exact: true }).waitFor();
  await second.getByLabel('Set as').selectOption('uint16be');
  await second.getByLabel('New value').fill('258');

  const device = `/devices/${address}`;
  await site.call('PUT', `${device}/characteristics/fff1:0/value`, { hex: 'beef' });
  await site.call('PATCH', device, { watch: ['characteristics/fff1:1'] });
  t.after(() => site.call('PATCH', device, { watch: null }));
  await page.getByRole('row', { name: /Write fff0\/fff1 .*be ef/ }).waitFor();
  await group(page, 'fff0/fff1').getByText('be ef').waitFor();
  await second.getByText('Subscribed').waitFor();
  const [central] = (await site.call('GET', '/peripherals/twins')).centrals;
  await page.getByRole('region', { name: 'Centrals' }).getByText(central).waitFor();

  await button(second, 'Set and notify').click();
  await second.getByText('The subscribers are notified.').waitFor();
  const heard = () => site.call('GET', `${device}/characteristics/fff1:1/value?maxAge=1h`);
  await eventually(async () => assert.equal((await heard()).hex, '0102'));

  await site.call('PATCH', '/adapters/sim1', { powered: false });
  t.after(() => site.call('PATCH', '/adapters/sim1', { powered: true }));
  await page.locator('.chip', { hasText: 'Off air' }).waitFor();
  await page.getByText((await site.call('GET', '/peripherals/twins')).problem).waitFor();
});

test('a device’s snapshot is hosted from its page', async (t) => {
  const page = await site.open(t, `devices/${HUB}`);
  await page.locator('summary', { hasText: 'Snapshot' }).click();
  await button(page, 'Host a copy').click();
  await putOnAir(page);
  await page.getByRole('heading', { name: 'c0ffee000005-copy' }).waitFor();
  const { address } = await site.call('GET', '/peripherals/c0ffee000005-copy');
  const layoutOf = async (device) => (await site.call('GET', `/devices/${device}/services`)).layout;
  assert.equal(await layoutOf(address), await layoutOf(HUB));
});

test('tokens that may not see or change peripherals are told why', async (t) => {
  await site.call('PUT', '/peripherals/twins', TWINS);
  const reader = await site.open(t, 'peripherals/twins', { token: 'read' });
  await button(reader, 'Edit').click();
  await reader.getByText('This needs a token with the scope admin').waitFor();
  const limited = await site.open(t, 'peripherals', { token: 'limited' });
  await limited.getByText('not limited to some devices').waitFor();
});

test('the pages are accessible and fit, on a desktop and on a dark phone', async (t) => {
  await site.call('PUT', '/peripherals/twins', TWINS);
  const page = await site.open(t, 'peripherals', { hasTouch: true });
  await button(page, 'New peripheral').click();
  await assertUsable(page, 'dialog');
  await button(page, 'Cancel').click();
  await assertUsable(page, '.hosted');
  await page.getByRole('link', { name: /twins/ }).click();
  await page.getByText('Second').click();
  await assertUsable(page, '.hosted');
});
