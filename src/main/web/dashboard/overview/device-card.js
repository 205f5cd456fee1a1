import { h, setText } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { store } from '../common/store.js';
import { redraw, Signal } from '../common/widgets.js';
import { titleOf } from '../common/words.js';
import { kindOf, lastSeenOf, readingsOf, stateOf } from '../list/summary.js';

/** @import {Device} from '../../client/types.js' */
/** @import {Reading} from '../list/summary.js' */

const MAX_READINGS = 3;
const LOW_BATTERY = 20;

/**
 * One of the user's own devices.
 * @param {string} address
 * @param {() => boolean} isRecording
 */
export function deviceCard(address, isRecording) {
  const name = h('bdi', { className: 'name' });
  const state = h('span', { className: 'state' });
  const kind = h('bdi', { className: 'kind' });
  const readings = h('span', { className: 'figures' });
  const battery = h('span', { className: 'battery' });
  const seen = h('span', { className: 'seen' });
  const signal = new Signal();
  const foot = h('span', { className: 'foot' }, signal.element, battery, seen);
  return {
    element: h('li', {}, h('a', { href: linkTo(`/devices/${address}`) }, name, state, kind, readings, foot)),
    /** @param {Device | undefined} device */
    show(device) {
      const { text, tone } = stateOf(device, isRecording());
      setText(state, text);
      state.dataset.tone = tone;
      signal.show(device?.rssi ?? null);
      if (!device) {
        return;
      }
      const all = readingsOf(device, store.now());
      const charges = all.filter(({ field, text }) => field === 'battery' && text.endsWith('%'));
      const [charge] = charges.toSorted((a, b) => parseFloat(a.text) - parseFloat(b.text));
      // The foot has the lowest. Where there are several, the figures tell which is which.
      const shown = all.filter((reading) => reading !== charge || charges.length > 1).slice(0, MAX_READINGS);
      setText(name, titleOf(device));
      setText(
        kind,
        [kindOf(device) || (device.alias && device.name) || address, device.gateway].filter(Boolean).join(' · '),
      );
      redraw(readings, JSON.stringify(shown), () => shown.map(figure));
      setText(battery, charge ? `Battery ${charge.text}${charge.age && ` (${charge.age})`}` : '');
      battery.classList.toggle('low', parseFloat(charge?.text ?? '') <= LOW_BATTERY);
      setText(
        seen,
        device.lastSeen || device.state === 'connected' ? `Seen ${lastSeenOf(device, store.now())}` : 'Not seen yet',
      );
    },
  };
}

/** @param {Reading} reading */
function figure({ label, text, age }) {
  const parts = [h('small', {}, label), h('bdi', {}, text), age ? h('small', {}, age) : null];
  return h('span', { title: `${label}: ${text}` }, ...parts);
}
