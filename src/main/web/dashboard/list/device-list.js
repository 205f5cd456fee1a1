import { h, setText } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { store } from '../common/store.js';
import { menu, Signal } from '../common/widgets.js';
import { headlineOf, labelOf, titleOf } from '../common/words.js';
import { SteadyRows } from './steady-rows.js';
import { isOwn, matching, ORDERS, stateOf } from './summary.js';
import { countOf, explainEmpty, scanSwitch, searchBox } from './tools.js';

/** @import {Device} from '../../client/types.js' */

const PAGE = 100;
const SORTS = ['name', 'signal', 'address'];

/** The list beside a device's page. The user's own devices come first. */
export class DeviceList {
  element = h('nav', { className: 'devices', ariaLabel: 'Devices' });
  /** @type {string | undefined} */
  #selected;
  #search = searchBox(this.element, () => this.#startOver());
  #order = menu(
    'Sort by',
    SORTS.map((key) => [key, labelOf(key)]),
  );
  #count = h('span', { className: 'count' });
  #empty = h('div');
  #rows;
  #isRecording;

  /** @param {(address: string) => boolean} isRecording */
  constructor(isRecording) {
    this.#isRecording = isRecording;
    const list = h('ul', { className: 'rows' });
    const makeRow = (/** @type {string} */ address) =>
      row(
        address,
        () => address === this.#selected,
        () => isRecording(address),
      );
    this.#rows = new SteadyRows(list, makeRow, PAGE, () => this.show(this.#selected));
    this.#order.onchange = () => this.#startOver();
    this.element.append(
      h('div', { className: 'tools' }, this.#search, this.#order, this.#count, scanSwitch()),
      h('div', { className: 'scroller' }, list, this.#rows.more, this.#empty),
    );
  }

  /** @param {string | undefined} selected */
  show(selected) {
    this.#selected = selected;
    const found = [...store.devices.values()].filter(matching(this.#search.value, store.now(), this.#isRecording));
    const order = ORDERS[/** @type {keyof typeof ORDERS} */ (this.#order.value)]();
    this.#rows.show(found, (a, b) => Number(isOwn(b)) - Number(isOwn(a)) || order(a, b));
    setText(this.#count, countOf(this.#rows.size, found.length));
    explainEmpty(this.#empty, this.#rows.size === 0, this.#search.value.trim() !== '');
  }

  #startOver() {
    this.#rows.startOver();
    this.show(this.#selected);
  }
}

/**
 * @param {string} address
 * @param {() => boolean} isSelected
 * @param {() => boolean} isRecording
 */
function row(address, isSelected, isRecording) {
  const name = h('bdi', { className: 'name' });
  const state = h('span', { className: 'state' });
  const headline = h('bdi', { className: 'headline' });
  const signal = new Signal();
  const link = h(
    'a',
    { href: linkTo(`/devices/${address}`) },
    name,
    signal.element,
    h('code', {}, address),
    state,
    headline,
  );
  return {
    element: h('li', {}, link),
    /** @param {Device | undefined} device */
    show(device) {
      const { text, tone } = stateOf(device, isRecording());
      link.ariaCurrent = isSelected() ? 'page' : null;
      signal.show(device?.rssi ?? null);
      setText(state, text);
      state.dataset.tone = tone;
      if (device) {
        setText(name, titleOf(device));
        setText(headline, headlineOf(device));
      }
    },
  };
}
