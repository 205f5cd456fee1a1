import { fill, h } from '../client/dom.js';
import { currentRoute, peripheralsRoute } from './common/route.js';
import { store } from './common/store.js';
import { redraw } from './common/widgets.js';
import { ignoreStrayFiles } from './device/file-drop.js';
import { Overview } from './overview/overview.js';
import { PeripheralsPage } from './peripherals/peripherals-page.js';
import { DevicePanes } from './shell/device-panes.js';
import { banner, header } from './shell/header.js';
import { showPrompts } from './shell/prompts.js';
import { needsSignIn, signInForm } from './shell/sign-in.js';

const panes = new DevicePanes();
const overview = new Overview((address) => panes.isRecording(address));
const home = h('div', { className: 'detail' }, overview.element);
const hosting = h('section', { className: 'detail', ariaLabel: 'Hosted peripherals' });
const gate = h('div', { className: 'gate' });
/** @type {PeripheralsPage | undefined} */
let peripherals;

function paint() {
  const [device, hosted] = [currentRoute(), peripheralsRoute()];
  const shown = needsSignIn() ? gate : device ? panes.element : hosted ? hosting : home;
  for (const view of [gate, panes.element, hosting, home]) {
    view.hidden = view !== shown;
  }
  redraw(gate, String(gate.hidden), () => [!gate.hidden && signInForm()]);
  document.body.classList.toggle('cut-off', Boolean(store.problem?.offline));
  panes.show(device);
  document.title = [panes.title ?? (hosted && 'Hosted peripherals'), 'Gattway'].filter(Boolean).join(' · ');
  showPeripherals(shown === hosting ? hosted : null);
  if (shown === home && !document.hidden) {
    overview.show();
  }
}

/** @param {?{name?: string}} route */
function showPeripherals(route) {
  if (route) {
    peripherals ??= new PeripheralsPage();
  } else {
    peripherals?.close();
    peripherals = undefined;
  }
  redraw(hosting, String(Boolean(route)), () => [peripherals?.element]);
  peripherals?.follow(route?.name);
}

fill(document.body, header(), h('main', {}, banner(), home, panes.element, hosting, gate));
ignoreStrayFiles();
store.addEventListener('change', paint);
store.addEventListener('change', showPrompts);
document.addEventListener('visibilitychange', paint);
addEventListener('hashchange', () => {
  paint();
  panes.focus();
});
paint();
store.run();
