import { h } from '../../client/dom.js';
import { menu } from '../common/widgets.js';
import { isNamed, isRecognised } from '../list/summary.js';

/** @import {Device} from '../../client/types.js' */

/** @type {Record<string, (device: Device) => boolean>} */
const TESTS = {
  Named: isNamed,
  Recognised: isRecognised,
  Connected: ({ state }) => state === 'connected',
  Paired: ({ paired }) => paired,
};
const SIGNALS = [-60, -70, -80, -90];

/** Which devices the overview shows. A device must pass every filter that is set. */
export class Filters {
  #boxes = Object.entries(TESTS).map(([label, test]) => ({ label, test, box: h('input', { type: 'checkbox' }) }));
  #signal = menu('Weakest signal', [
    ['', 'Any signal'],
    ...SIGNALS.map((dBm) => /** @type {[string, string]} */ ([String(dBm), `${dBm} dBm or better`])),
  ]);

  /** @param {() => void} onChange */
  constructor(onChange) {
    const labels = this.#boxes.map(({ label, box }) => h('label', {}, box, label));
    const group = { className: 'filters', role: 'group', ariaLabel: 'Filters', onchange: onChange };
    this.element = h('div', group, ...labels, this.#signal);
  }

  get isSet() {
    return this.#signal.value !== '' || this.#boxes.some(({ box }) => box.checked);
  }

  /** @returns {(device: Device) => boolean} */
  test() {
    const tests = this.#boxes.filter(({ box }) => box.checked).map(({ test }) => test);
    const weakest = this.#signal.value;
    if (weakest) {
      tests.push(({ rssi }) => rssi !== null && rssi >= Number(weakest));
    }
    return (device) => tests.every((test) => test(device));
  }
}
