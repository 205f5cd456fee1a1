import { h, setText } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { store } from '../common/store.js';
import { Signal } from '../common/widgets.js';
import { titleOf } from '../common/words.js';
import { SteadyRows } from '../list/steady-rows.js';
import { inOneLine, isNamed, kindOf, lastSeenOf, ORDERS, readingsOf, stateOf } from '../list/summary.js';

/** @import {Device} from '../../client/types.js' */
/** @typedef {keyof typeof ORDERS} Sort */

const PAGE = 100;

/** @type {{title: string, name: string, sort?: Sort, startsHigh?: boolean}[]} */
const COLUMNS = [
  { title: 'Name', name: 'name', sort: 'name' },
  { title: 'Address', name: 'address', sort: 'address' },
  { title: 'Model', name: 'model', sort: 'model' },
  { title: 'Readings', name: 'values' },
  { title: 'State', name: 'link', sort: 'state' },
  { title: 'Signal', name: 'rssi', sort: 'signal', startsHigh: true },
  { title: 'Last seen', name: 'seen', sort: 'lastSeen', startsHigh: true },
];

/** Devices as a table, which a press on a heading sorts. */
export class DeviceTable {
  /** @type {Sort} */
  #sort = 'name';
  #isReversed = false;
  #headings;
  #table;
  #rows;

  /**
   * @param {(address: string) => boolean} isRecording
   * @param {() => void} repaint
   */
  constructor(isRecording, repaint) {
    const body = h('tbody');
    this.#rows = new SteadyRows(body, (address) => row(address, () => isRecording(address)), PAGE, repaint);
    const sortBy = (/** @type {Sort} */ sort) => {
      this.#isReversed = sort === this.#sort && !this.#isReversed;
      this.#sort = sort;
      this.startOver();
      repaint();
    };
    this.#headings = COLUMNS.map(({ title, name, sort }) =>
      h('th', { scope: 'col', className: name }, sort ? h('button', { onclick: () => sortBy(sort) }, title) : title),
    );
    this.#table = h('table', {}, h('thead', {}, h('tr', {}, ...this.#headings)), body);
    this.element = h('div', { className: 'others' }, this.#table, this.#rows.more);
  }

  get size() {
    return this.#rows.size;
  }

  startOver() {
    this.#rows.startOver();
  }

  /** @param {Device[]} devices */
  show(devices) {
    this.#rows.show(devices, ORDERS[this.#sort](this.#isReversed));
    this.#table.hidden = this.#rows.size === 0;
    COLUMNS.forEach(({ sort, startsHigh = false }, i) => {
      const direction = startsHigh === this.#isReversed ? 'ascending' : 'descending';
      this.#headings[i].ariaSort = sort === this.#sort ? direction : null;
    });
  }
}

/**
 * @param {string} address
 * @param {() => boolean} isRecording
 */
function row(address, isRecording) {
  const [name, model, readings] = [h('bdi'), h('bdi'), h('bdi')];
  const state = h('span', { className: 'state' });
  const seen = h('span');
  const signal = new Signal();
  const link = h('a', { href: linkTo(`/devices/${address}`) }, name);
  const content = [link, h('code', {}, address), model, readings, state, signal.element, seen];
  const element = h('tr', {}, ...COLUMNS.map(({ name }, i) => h('td', { className: name }, content[i])));
  element.onclick = (event) => {
    // Someone who has just selected an address wants to copy it.
    if (!link.contains(/** @type {Node} */ (event.target)) && getSelection()?.isCollapsed) {
      link.click();
    }
  };
  return {
    element,
    /** @param {Device | undefined} device */
    show(device) {
      const { text, tone } = stateOf(device, isRecording());
      setText(state, text);
      state.dataset.tone = tone;
      signal.show(device?.rssi ?? null);
      if (device) {
        setText(name, titleOf(device));
        link.classList.toggle('unnamed', !isNamed(device));
        link.ariaLabel = isNamed(device) ? null : `Unnamed ${address}`;
        setCutText(model, kindOf(device));
        setCutText(readings, inOneLine(readingsOf(device, store.now())));
        setText(seen, [lastSeenOf(device, store.now()), device.gateway].filter(Boolean).join(' · '));
      }
    },
  };
}

/**
 * For text that its column may cut short.
 * @param {HTMLElement} element
 * @param {string} text
 */
function setCutText(element, text) {
  if (element.title !== text) {
    element.textContent = element.title = text;
  }
}
