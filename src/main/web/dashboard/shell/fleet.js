import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { chip, openDialog, redraw } from '../common/widgets.js';
import { counted, labelOf } from '../common/words.js';

/** @import {Device, FleetGateway} from '../../client/types.js' */

/** @type {Record<string, string>} */
const TONES = { online: 'good', unreachable: 'warn', incompatible: 'warn' };

export function fleetSummary() {
  const { gateways } = store;
  const online = gateways.filter(({ state }) => state === 'online').length;
  const all = counted(gateways.length, 'gateway');
  const isCutOff = gateways.some(({ self, state }) => self && state !== 'online');
  return {
    text: isCutOff ? 'Out of the fleet' : online === gateways.length ? all : `${online} of ${all}`,
    tone: isCutOff ? 'bad' : gateways.some(needsCare) ? 'warn' : 'good',
  };
}

export function openFleet() {
  const list = h('ul', { className: 'gateways' });
  const paint = () => redraw(list, JSON.stringify(store.gateways), () => store.gateways.map(row));
  paint();
  store.addEventListener('change', paint);
  const close = h('button', { onclick: () => dialog.close() }, 'Close');
  const dialog = openDialog('Gateways', list, h('footer', {}, close));
  dialog.addEventListener('close', () => store.removeEventListener('change', paint));
}

/**
 * The gateway that shows a device, and those that hear it. It is empty outside a fleet.
 * @param {Device} device
 */
export function whereabouts({ gateway, heardBy }) {
  const hearers = (heardBy ?? []).map(({ gateway, rssi, linked }) => {
    const how = linked ? 'linked' : rssi === null ? 'not lately' : `${rssi} dBm`;
    return `${gateway} (${how})`;
  });
  return gateway ? `Gateway: ${gateway} · Heard by: ${hearers.join(', ') || 'none'}` : '';
}

/**
 * One that has been stopped is meant to be away.
 * @param {FleetGateway} gateway
 */
function needsCare({ state, problem, clashCount }) {
  return state === 'online' ? problem !== null || clashCount > 0 : state !== 'stopped';
}

/** @param {FleetGateway} gateway */
function row({ name, url, state, self, version, problem, ownedDevices, clashCount, clashes }) {
  const facts = [
    self && 'This gateway',
    version && `Version ${version}`,
    state === 'online' && `Owns ${counted(ownedDevices, 'device')}`,
    clashCount > 0 && `${counted(clashCount, 'setting')} in conflict`,
  ];
  const troubles = [problem, ...(clashes ?? []).map(({ detail }) => detail)];
  return h(
    'li',
    {},
    h('div', {}, h('strong', {}, h('bdi', {}, name)), chip(labelOf(state), TONES[state])),
    // It is what another gateway says of itself, so it is not made a link.
    url && h('code', {}, url),
    h('small', {}, facts.filter(Boolean).join(' · ')),
    ...troubles.map((trouble) => trouble && h('p', { className: 'notice bad' }, trouble)),
  );
}
