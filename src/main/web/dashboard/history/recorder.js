import { h, setText } from '../../client/dom.js';
import { Charts } from './charts.js';
import { saveCsv } from './csv.js';
import { describe, inWords, labelOf, spaced, timeOf } from '../common/words.js';

/** @import {Decoded, GatewayEvent} from '../../client/types.js' */

/**
 * @typedef {object} Entry
 * @property {string} at
 * @property {string} type
 * @property {string} [hex] several values have spaces between them
 * @property {Decoded} [decoded]
 * @property {string} [note]
 * @property {boolean} [breaks] whether values may be missing here
 */

const MAX_ENTRIES = 50_000;
const DROPPED_AT_ONCE = 1000;
const SHOWN_ENTRIES = 100;
const PAINT_MS = 100;

/** A log, with charts of its numeric fields. Whatever is missing from it, it says so. */
export class Recorder {
  /** @type {Entry[]} */
  #entries = [];
  #dropped = 0;
  #unpainted = 0;
  #units;
  #onPaint;
  #charts;
  #count = h('span', { className: 'count' });
  #rows = h('tbody');

  /**
   * @param {string} path of what is recorded
   * @param {() => Record<string, string> | undefined} [units]
   * @param {() => void} [onPaint]
   */
  constructor(path, units = () => undefined, onPaint) {
    this.#units = units;
    this.#onPaint = onPaint;
    this.#charts = new Charts(units);
    const save = h('button', { className: 'quiet', onclick: () => saveCsv(path, this.#all()) }, 'Save CSV');
    const clear = h('button', { className: 'quiet', onclick: () => this.#clear() }, 'Clear');
    const head = h('thead', {}, h('tr', {}, ...['Time', 'Event', 'Value'].map((title) => h('th', {}, title))));
    const log = h(
      'div',
      { className: 'log', tabIndex: 0, role: 'group', ariaLabel: 'Log' },
      h('table', {}, head, this.#rows),
    );
    const bar = h('div', { className: 'line log-tools' }, this.#count, clear, save);
    this.element = h('div', { className: 'recorder', hidden: true }, this.#charts.element, bar, log);
  }

  get isEmpty() {
    return this.#entries.length === 0;
  }

  /** @param {Entry} entry */
  add(entry) {
    this.#entries.push(entry);
    if (this.#entries.length > MAX_ENTRIES) {
      this.#dropped += this.#entries.splice(0, DROPPED_AT_ONCE).length;
    }
    if (this.#unpainted++ === 0) {
      setTimeout(() => this.#paint(), PAINT_MS);
    }
  }

  /** @param {GatewayEvent} event of a stream, and not a value */
  interrupt(event) {
    if (!isChatter(event)) {
      this.add({ at: event.at, type: event.type, note: noteOn(event), breaks: true });
    }
  }

  close() {
    this.#charts.close();
  }

  #all() {
    const note = `${this.#dropped} earlier entries did not fit in the log`;
    return this.#dropped > 0 ? [{ at: this.#entries[0].at, type: 'gap', note }, ...this.#entries] : this.#entries;
  }

  #clear() {
    this.#entries = [];
    this.#dropped = 0;
    this.#rows.replaceChildren();
    this.#paint();
  }

  #paint() {
    const total = this.#entries.length;
    const fresh = this.#entries.slice(Math.max(0, total - Math.min(this.#unpainted, SHOWN_ENTRIES)));
    this.#unpainted = 0;
    this.#rows.prepend(...fresh.reverse().map((entry) => this.#row(entry)));
    [...this.#rows.children].slice(SHOWN_ENTRIES).forEach((row) => row.remove());
    const shown = total > SHOWN_ENTRIES ? `, ${SHOWN_ENTRIES} shown` : '';
    const dropped = this.#dropped > 0 ? `, ${this.#dropped} dropped` : '';
    setText(this.#count, `${total} ${total === 1 ? 'entry' : 'entries'}${shown}${dropped}`);
    this.element.hidden = false;
    this.#charts.show(this.#entries);
    this.#onPaint?.();
  }

  /** @param {Entry} entry */
  #row({ at, type, hex, decoded, note }) {
    const meaning = [describe(decoded, this.#units()), note].filter(Boolean).join(' · ');
    const bytes = hex !== undefined && h('code', {}, hex.split(' ').map(spaced).join(' | '));
    const cells = [h('td', {}, timeOf(at)), h('td', {}, labelOf(type)), h('td', {}, h('bdi', {}, meaning), bytes)];
    return h('tr', { className: type === 'gap' || type === 'problem' ? 'loss' : '' }, ...cells);
  }
}

/**
 * Whether it comes many times a second, and would crowd the values out of a log.
 * @param {GatewayEvent} event
 */
export function isChatter(event) {
  return event.type === 'firmware' && event.state === 'uploading';
}

/** @param {GatewayEvent} event */
export function noteOn(event) {
  switch (event.type) {
    case 'gap':
      return `${event.missed ?? 'Some'} events may be missing (${inWords(event.reason)})`;
    case 'connection':
      return labelOf(event.state) + (event.reason ? ` (${inWords(event.reason)})` : '');
    case 'firmware':
      return `Update ${event.state}` + (event.problem ? ` (${event.problem.detail})` : '');
    case 'problem':
      return event.detail;
    default:
      return undefined;
  }
}
