import { h, setText } from '../../client/dom.js';
import { adapterSummary, openAdapters } from './adapters.js';
import { fleetSummary, openFleet } from './fleet.js';
import { gateway, recall, remember, useToken } from '../common/session.js';
import { needsSignIn } from './sign-in.js';
import { store } from '../common/store.js';
import { chip } from '../common/widgets.js';

const THEME = 'gattway.theme';

export function header() {
  const simulated = chip('Simulated', 'warn');
  simulated.title = 'These devices are made up. No radio is in use.';
  const adapters = h('button', { className: 'quiet state', title: 'Adapters', onclick: openAdapters });
  const fleet = h('button', { className: 'quiet state fleet', title: 'Gateways', onclick: openFleet });
  const signOut = h('button', { className: 'quiet' }, 'Sign out');
  signOut.onclick = async () => {
    await useToken(undefined, false);
    location.reload();
  };

  function paint() {
    showState(fleet, fleetSummary());
    fleet.hidden = store.gateways.length === 0 || needsSignIn();
    showState(adapters, adapterSummary());
    adapters.hidden = !store.loaded || needsSignIn();
    simulated.hidden = !store.adapters.some((adapter) => adapter.simulated);
    signOut.hidden = !gateway.hasToken || needsSignIn();
  }
  store.addEventListener('change', paint);
  paint();

  const home = h('a', { href: '#/' }, h('img', { src: 'dashboard/icon.svg', alt: '' }), h('span', {}, 'Gattway'));
  return h(
    'header',
    {},
    h('h1', {}, home),
    simulated,
    h('span', { className: 'spacer' }),
    fleet,
    adapters,
    themeButton(),
    signOut,
  );
}

/**
 * @param {HTMLElement} button
 * @param {{text: string, tone: string}} state
 */
function showState(button, { text, tone }) {
  setText(button, text);
  button.dataset.tone = tone;
}

/** Says what is wrong with the gateway as a whole. It floats, so that nothing moves when it comes. */
export function banner() {
  const element = h('p', { className: 'banner', role: 'alert' });
  store.addEventListener('change', () => setText(element, trouble()));
  return element;
}

function trouble() {
  if (needsSignIn()) {
    return '';
  }
  const problem = gateway.failure ?? store.problem;
  if (problem?.offline || (gateway.state === 'offline' && !gateway.failure)) {
    return 'The gateway cannot be reached. Check that it runs; this page will reconnect by itself.';
  }
  return problem?.message ?? '';
}

function themeButton() {
  const root = document.documentElement;
  const system = () => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
  root.dataset.theme = recall('localStorage', THEME) ?? '';
  const label = 'Switch between light and dark';
  const button = h('button', { className: 'quiet theme', title: label, ariaLabel: label });
  button.onclick = () => {
    const next = (root.dataset.theme || system()) === 'dark' ? 'light' : 'dark';
    // Going back to the system's theme follows the system again.
    root.dataset.theme = next === system() ? '' : next;
    remember('localStorage', THEME, root.dataset.theme || undefined);
    dispatchEvent(new Event('themechange'));
  };
  return button;
}
