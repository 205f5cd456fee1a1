import { h } from '../../client/dom.js';
import { redraw } from '../common/widgets.js';
import { shortPath } from './peripheral-words.js';
import { ValueRow } from './value-row.js';

/** @import {Service} from '../../client/types.js' */
/** @import {Peripheral} from './types.js' */

/** BlueZ keeps these descriptors itself, so they have no value here. */
const KEPT_BY_STACK = ['2900', '2902'];

/** A peripheral's services, with their values. */
export class HostedAttributes {
  element = h('div');
  /** @type {ValueRow[]} */
  #rows = [];
  /** @type {Set<ValueRow>} Those whose values are due, which are read one at a time however fast centrals write. */
  #due = new Set();
  #reading = false;

  /**
   * No event tells of a value that a client or a cycle has set, so all are read again.
   * @param {Peripheral} peripheral
   */
  show(peripheral) {
    const { services } = peripheral;
    redraw(this.element, JSON.stringify(services), () => {
      this.#rows = [];
      this.#due.clear();
      const none = h('p', { className: 'card hint' }, 'It has no services. To change its broadcast, choose Edit.');
      return services.length > 0 ? services.map((service) => this.#card(service)) : [none];
    });
    this.#rows.forEach((row) => row.show(peripheral));
    if (!document.hidden) {
      this.#read(this.#rows);
    }
  }

  /** @param {string | undefined} path of an attribute that a central has written */
  written(path) {
    this.#read(this.#rows.filter((row) => row.path === path));
  }

  close() {
    this.#due.clear();
  }

  /** @param {Service} service */
  #card({ name, path, characteristics }) {
    const rows = characteristics
      .flatMap((one) => [one, ...one.descriptors.filter(({ uuid }) => !KEPT_BY_STACK.includes(uuid))])
      .map((attribute) => new ValueRow(attribute));
    this.#rows.push(...rows);
    const title = h(
      'div',
      { className: 'hosted-about' },
      h('h3', {}, name ?? 'Service'),
      h('code', {}, shortPath(path)),
    );
    return h('section', { className: 'card hosted-service' }, title, ...rows.map((row) => row.element));
  }

  /** @param {ValueRow[]} rows */
  async #read(rows) {
    rows.forEach((row) => this.#due.add(row));
    if (this.#reading) {
      return;
    }
    this.#reading = true;
    // A set's iterator also reaches what is added on the way.
    for (const row of this.#due) {
      this.#due.delete(row);
      await row.load();
    }
    this.#reading = false;
  }
}
