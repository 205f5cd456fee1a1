import { fill, h } from '../client/dom.js';
import { DeviceList } from './shell/device-list.js';
import { DevicePage } from './device/device-page.js';
import { ignoreStrayFiles } from './device/file-drop.js';
import { banner, header } from './shell/header.js';
import { PeripheralsPage } from './peripherals/peripherals-page.js';
import { showPrompts } from './shell/prompts.js';
import { currentRoute, peripheralsRoute } from './common/route.js';
import { needsSignIn, signInForm } from './shell/sign-in.js';
import { store } from './common/store.js';
import { emptyState, redraw } from './common/widgets.js';
import { titleOf } from './common/words.js';

/** @type {Map<string, DevicePage>} The one that is shown, and those that go on recording behind it. */
const pages = new Map();
const list = new DeviceList((address) => pages.get(address)?.isRecording ?? false);
const detail = h('section', { className: 'detail', ariaLabel: 'Device' });
const panes = h('div', { className: 'panes' }, list.element, detail);
const hosting = h('section', { className: 'detail', ariaLabel: 'Hosted peripherals' });
/** @type {PeripheralsPage | undefined} */
let hosted;
const gate = h('div', { className: 'gate' });
/** @type {DevicePage | undefined} */
let shown;
/** The link that has been followed already. */
let followed = '';

function paint() {
  const route = currentRoute();
  const device = route && store.find(route.device);
  const peripherals = needsSignIn() ? null : peripheralsRoute();
  hosting.hidden = !peripherals;
  if (peripherals) {
    const page = (hosted ??= new PeripheralsPage());
    redraw(hosting, 'shown', () => [page.element]);
    page.follow(peripherals.name);
  } else {
    hosted?.close();
    hosted = undefined;
    redraw(hosting, '', () => []);
  }
  panes.hidden = needsSignIn() || Boolean(peripherals);
  gate.hidden = !needsSignIn();
  redraw(gate, String(gate.hidden), () => [!gate.hidden && signInForm()]);
  panes.classList.toggle('has-device', Boolean(route));
  list.show(device?.address);
  document.title = device ? `${titleOf(device)} · Gattway` : 'Gattway';

  // A device that has left the list keeps its page, and so its log.
  const page = device ? (pages.get(device.address) ?? new DevicePage(device)) : followed === location.hash && shown;
  switchTo(page || undefined);
  if (!page) {
    redraw(detail, route && store.loaded ? `?${route.device}` : '', () => [placeholder(route?.device)]);
    return;
  }
  redraw(detail, page.address, () => [page.element]);
  if (device) {
    page.show(device);
  }
  if (followed !== location.hash) {
    followed = location.hash;
    page.follow(route?.attribute);
  }
}

/** @param {DevicePage | undefined} page */
function switchTo(page) {
  if (page === shown) {
    return;
  }
  if (shown && !shown.isRecording) {
    shown.close();
    pages.delete(shown.address);
  }
  shown = page;
  followed = '';
  detail.scrollTop = 0;
  if (page) {
    pages.set(page.address, page);
  }
}

/** @param {string | undefined} missing */
function placeholder(missing) {
  if (missing && store.loaded) {
    const advice = ' has not been heard. Wake it, bring it closer and keep Scan on: it will appear here.';
    return emptyState(
      'Looking for this device',
      h('p', {}, h('bdi', {}, missing), advice),
      h('a', { href: '#/' }, 'All devices'),
    );
  }
  return emptyState(
    'Choose a device',
    h('p', {}, 'Read, write and subscribe to its attributes. Each action can be copied as a curl command.'),
    h(
      'p',
      { className: 'links' },
      h('a', { href: 'swagger-ui.html' }, 'API reference'),
      h('a', { href: 'examples/heart-rate.html' }, 'Web Bluetooth example'),
    ),
  );
}

fill(document.body, header(), h('main', {}, banner(), panes, hosting, gate));
ignoreStrayFiles();
store.addEventListener('change', paint);
store.addEventListener('change', showPrompts);
addEventListener('hashchange', () => {
  paint();
  shown?.focus();
});
// A page that changes the link itself has nothing to follow.
addEventListener('linkchange', () => (followed = location.hash));
paint();
store.run();
