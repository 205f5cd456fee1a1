import { h, setText } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { store } from '../common/store.js';
import { emptyState, menu, Notice, redraw, Signal, withCurl } from '../common/widgets.js';
import { headlineOf, labelOf, titleOf } from '../common/words.js';

/** @import {Device} from '../../client/types.js' */

const MAX_ROWS = 300;

/** @type {Record<string, (a: Device, b: Device) => number>} */
const ORDERS = {
  signal: (a, b) => (b.rssi ?? -200) - (a.rssi ?? -200),
  name: (a, b) => Number(!(a.alias ?? a.name)) - Number(!(b.alias ?? b.name)) || titleOf(a).localeCompare(titleOf(b)),
  address: (a, b) => a.address.localeCompare(b.address),
};

/**
 * The devices. Rows keep their height and place: new ones go to the end, one that has gone stays
 * while the pointer or the focus is in the list, and only the user sorts.
 */
export class DeviceList {
  #isRecording;
  /** @type {Map<string, Row>} in the order shown */
  #rows = new Map();
  /** @type {string | undefined} */
  #selected;
  #search = h('input', {
    type: 'search',
    placeholder: 'Search',
    ariaLabel: 'Search by name, address, company or UUID',
  });
  #order = menu('Sort by', [
    ['', 'Sort'],
    ...Object.keys(ORDERS).map((key) => /** @type {[string, string]} */ ([key, labelOf(key)])),
  ]);
  #sortedBy = 'signal';
  #count = h('span', { className: 'count' });
  #list = h('ul', { className: 'rows' });
  #empty = h('div');

  /** @param {(address: string) => boolean} isRecording */
  constructor(isRecording) {
    this.#isRecording = isRecording;
    const scan = h('input', { type: 'checkbox', role: 'switch', checked: store.wantsScan });
    scan.onchange = () => store.setScanning(scan.checked);
    const scanCall = () => ({ path: '/advertisements', stream: true });
    const scanning = withCurl(h('label', { className: 'switch' }, scan, 'Scan'), 'scan', scanCall, new Notice());
    const tools = h('div', { className: 'tools' }, this.#search, this.#order, this.#count, scanning);
    const scroller = h('div', { className: 'scroller' }, this.#list, this.#empty);
    this.element = h('nav', { className: 'devices', ariaLabel: 'Devices' }, tools, scroller);

    this.#search.oninput = () => this.#startOver();
    this.#order.onchange = () => {
      this.#sortedBy = this.#order.value || this.#sortedBy;
      this.#order.value = '';
      this.#startOver();
    };
    this.element.onkeydown = (event) => this.#moveFocus(event);
    addEventListener('keydown', (event) => {
      const isTyping = /** @type {Element} */ (event.target).matches('input, select');
      if (event.key === '/' && !isTyping) {
        event.preventDefault();
        this.#search.focus();
      }
    });
  }

  /** @param {string | undefined} selected */
  show(selected) {
    this.#selected = selected;
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = [...store.devices.values()].filter((device) => matches(device, words));
    this.#dropGone(new Set(found.map(({ address }) => address)));
    const fresh = found.filter(({ address }) => !this.#rows.has(address)).sort(ORDERS[this.#sortedBy]);
    for (const { address } of fresh.slice(0, MAX_ROWS - this.#rows.size)) {
      const row = new Row(address);
      this.#rows.set(address, row);
      this.#list.append(row.element);
    }
    this.#rows.forEach((row, address) =>
      row.show(store.devices.get(address), address === selected, this.#isRecording(address)),
    );

    const count = `${found.length} ${found.length === 1 ? 'device' : 'devices'}`;
    setText(this.#count, found.length > MAX_ROWS ? `${MAX_ROWS} of ${count}: search for the rest` : count);
    const advice = this.#rows.size > 0 || !store.loaded ? null : adviceWhenEmpty(words.length > 0);
    redraw(this.#empty, String(advice), () => [advice && emptyState(advice[0], h('p', {}, advice[1]))]);
  }

  /** @param {Set<string>} present */
  #dropGone(present) {
    if (this.#list.parentElement?.matches(':hover') || this.#list.matches(':has(:focus-visible)')) {
      return;
    }
    for (const [address, row] of this.#rows) {
      if (!present.has(address)) {
        row.element.remove();
        this.#rows.delete(address);
      }
    }
  }

  #startOver() {
    this.#rows.clear();
    this.#list.replaceChildren();
    this.show(this.#selected);
  }

  /** @param {KeyboardEvent} event */
  #moveFocus(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const stops = [this.#search, ...this.#list.querySelectorAll('a')];
    const at = stops.findIndex((stop) => stop === event.target);
    if (step && at >= 0) {
      event.preventDefault();
      stops[at + step]?.focus();
    }
  }
}

class Row {
  #name = h('bdi', { className: 'name' });
  #state = h('span', { className: 'state' });
  #headline = h('bdi', { className: 'headline' });
  #signal = new Signal();
  #link;

  /** @param {string} address */
  constructor(address) {
    const parts = [this.#name, this.#signal.element, h('code', {}, address), this.#state, this.#headline];
    this.#link = h('a', { href: linkTo(`/devices/${address}`) }, ...parts);
    this.element = h('li', {}, this.#link);
  }

  /**
   * @param {Device | undefined} device
   * @param {boolean} selected
   * @param {boolean} recording
   */
  show(device, selected, recording) {
    this.#link.ariaCurrent = selected ? 'page' : null;
    this.#signal.show(device?.rssi ?? null);
    const isUp = device?.state === 'connected';
    const idle = device?.paired ? 'Paired' : '';
    const state = !device ? 'Gone' : device.state === 'disconnected' ? idle : labelOf(device.state);
    setText(this.#state, recording && isUp ? 'Recording' : state);
    this.#state.dataset.tone = isUp ? 'good' : !device || device.state === 'disconnected' ? '' : 'warn';
    if (device) {
      setText(this.#name, titleOf(device));
      setText(this.#headline, headlineOf(device));
    }
  }
}

/**
 * @param {Device} device
 * @param {string[]} words
 */
function matches({ alias, name, address, model, company, advertisement }, words) {
  if (words.length === 0) {
    return true;
  }
  const uuids = [...(advertisement?.serviceUuids ?? []), ...Object.keys(advertisement?.serviceData ?? {})];
  const text = [alias, name, address, address.replaceAll(':', ''), model, company, ...uuids].join(' ').toLowerCase();
  return words.every((word) => text.includes(word));
}

/** @param {boolean} isSearching */
function adviceWhenEmpty(isSearching) {
  if (isSearching && store.devices.size > 0) {
    return ['No device matches', 'Search by name, address, company or service UUID.'];
  }
  if (store.problem?.code === 'adapter-unavailable') {
    const advice = "Switch the adapter on at the top, or run 'java -jar gattway.jar doctor' on the gateway's machine.";
    return ['Bluetooth is not ready', advice];
  }
  if (store.problem) {
    return ['No devices to show', 'They will appear once this page is connected to the gateway.'];
  }
  return store.wantsScan
    ? ['Listening for devices', 'None has been heard yet. Wake one, and check that no phone is connected to it.']
    : ['No devices yet', 'Switch Scan on to look for some.'];
}
