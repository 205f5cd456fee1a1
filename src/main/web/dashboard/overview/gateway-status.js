import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { redraw } from '../common/widgets.js';
import { counted } from '../common/words.js';
import { adapterState } from '../shell/adapters.js';
import { fleetSummary } from '../shell/fleet.js';

/** @import {MqttStatus} from '../../client/types.js' */
/** @typedef {{title: string, lines: {text: string, tone: string}[], note?: ?string}} Tile */

const MQTT_STATES = {
  off: { text: 'Off', tone: '' },
  connected: { text: 'Connected', tone: 'good' },
  standby: { text: 'Another gateway publishes', tone: 'good' },
  disconnected: { text: 'Not connected', tone: 'bad' },
};

/** The gateway's adapters, fleet, broker and version, as far as the token may see them. */
export class GatewayStatus {
  element = h('section', { className: 'tiles', ariaLabel: 'Gateway' });

  show() {
    const tiles = store.loaded ? [adapters(), fleet(), store.mqtt && mqtt(store.mqtt)] : [];
    redraw(this.element, JSON.stringify([tiles, store.version]), () => [
      ...tiles.map((tile) => tile && draw(tile)),
      store.loaded && about(),
    ]);
  }
}

/** @returns {Tile} */
function adapters() {
  const lines = store.adapters.map((adapter) => ({
    text: `${adapter.name}: ${adapterState(adapter)}`,
    tone: adapter.powered && !adapter.fault ? 'good' : 'bad',
  }));
  return { title: 'Adapters', lines: lines.length > 0 ? lines : [{ text: 'None', tone: 'bad' }] };
}

/** @returns {?Tile} */
function fleet() {
  if (store.gateways.length === 0) {
    return store.maySee('/gateways') ? { title: 'Fleet', lines: [{ text: 'Off', tone: '' }] } : null;
  }
  const names = store.gateways.map(({ name, state }) => (state === 'online' ? name : `${name} (${state})`));
  return { title: 'Fleet', lines: [fleetSummary()], note: names.join(', ') };
}

/**
 * @param {MqttStatus} status
 * @returns {Tile}
 */
function mqtt({ state, broker, problem, devices, waiting, dropped }) {
  const { text, tone } = MQTT_STATES[state];
  const lost = Object.values(dropped).reduce((sum, count) => sum + count, 0);
  const facts = [
    text,
    state === 'connected' && counted(devices, 'device'),
    waiting > 0 && `${waiting} waiting`,
    lost > 0 && `${lost} dropped`,
  ];
  return {
    title: 'MQTT',
    lines: [{ text: facts.filter(Boolean).join(' · '), tone: tone === 'good' && problem ? 'warn' : tone }],
    note: state === 'off' ? null : (problem ?? broker),
  };
}

/** @param {Tile} tile */
function draw({ title, lines, note }) {
  const states = lines.map(({ text, tone }) => {
    const line = h('p', { className: 'state' }, text);
    line.dataset.tone = tone;
    return line;
  });
  return h('div', {}, h('h2', {}, title), ...states, note && h('small', {}, note));
}

function about() {
  return h(
    'div',
    { className: 'about-gateway' },
    h('h2', {}, store.version ? `Version ${store.version}` : 'Gattway'),
    h(
      'p',
      {},
      h('a', { href: '#/peripherals' }, 'Hosted peripherals'),
      h('a', { href: 'swagger-ui.html' }, 'API reference'),
      h('a', { href: 'examples/heart-rate.html' }, 'Web Bluetooth example'),
    ),
  );
}
