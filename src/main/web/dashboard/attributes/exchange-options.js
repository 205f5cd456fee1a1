import { h } from '../../client/dom.js';
import { field, menu } from '../common/widgets.js';
import { characteristicMenu } from './menus.js';
import { findSerialPort } from './serial-ports.js';
import { characteristicsOf, notifies } from './table.js';

/** @import {Characteristic, ExchangeOptions as Options, Table} from '../../client/types.js' */

/** Where the reply to a write comes from, and how it ends. */
export class ExchangeOptions {
  #table;
  #source;
  #switch = h('input', { type: 'checkbox', role: 'switch' });
  #end = menu('The reply ends', [
    ['', 'With one packet or frame'],
    ['delimiter', 'At a delimiter'],
    ['length', 'At a length'],
    ['quiet', 'After a silence'],
  ]);
  /** By the end that each is for. */
  #limits = {
    delimiter: h('input', { className: 'mono', value: '0a', required: true, spellcheck: false }),
    length: h('input', { type: 'number', min: '1', value: '20', required: true }),
    quiet: h('input', { type: 'number', min: '1', value: '200', required: true }),
  };
  #timeout = h('input', { type: 'number', min: '0.1', max: '3600', step: '0.1', value: '5', required: true });
  #split = h('input', { type: 'checkbox' });

  /**
   * @param {Characteristic} written
   * @param {Table} table
   */
  constructor(written, table) {
    this.#table = table;
    this.#source = characteristicMenu(table, notifies, likelySource(written, table));
    const limits = {
      delimiter: field('Delimiter in hex', this.#limits.delimiter),
      length: field('Length in bytes', this.#limits.length),
      quiet: field('Silence in ms', this.#limits.quiet),
    };
    const options = h(
      'fieldset',
      { className: 'exchange', ariaLabel: 'Exchange' },
      field('Reply from', this.#source),
      field('The reply ends', this.#end),
      ...Object.values(limits),
      field('Timeout in s', this.#timeout),
      h('label', { className: 'check' }, this.#split, 'Split the write to fit the MTU'),
    );
    const toggle = h('label', { className: 'switch' }, this.#switch, 'Wait for a reply');
    this.element = h('div', { className: 'stack' }, toggle, options);

    // What is out of sight is disabled too, or the form would insist on it.
    const paint = () => {
      options.hidden = options.disabled = !this.isOn;
      for (const end of /** @type {const} */ (['delimiter', 'length', 'quiet'])) {
        limits[end].hidden = this.#limits[end].disabled = end !== this.#end.value;
      }
    };
    this.element.onchange = paint;
    paint();
  }

  get isOn() {
    return this.#switch.checked;
  }

  /** The options, by their place in a REST call, and the characteristic that replies. */
  chosen() {
    const source = characteristicsOf(this.#table).find(({ path }) => path === this.#source.value);
    if (!source) {
      throw new Error('Choose where the reply comes from.');
    }
    const { delimiter, length, quiet } = this.#limits;
    /** @type {Record<string, Options['until']>} */
    const ends = {
      delimiter: { delimiter: delimiter.value },
      length: { length: length.valueAsNumber },
      quiet: { quiet: `${quiet.valueAsNumber}ms` },
    };
    const chunk = this.#split.checked ? /** @type {const} */ ('auto') : undefined;
    return {
      source,
      query: { timeout: `${Math.round(1000 * this.#timeout.valueAsNumber)}ms`, chunk },
      body: { replyFrom: source.path, until: ends[this.#end.value] },
    };
  }
}

/**
 * None where it would be a guess between several.
 * @param {Characteristic} written
 * @param {Table} table
 */
function likelySource(written, table) {
  const port = findSerialPort(table);
  if (port?.input === written) {
    return port.output;
  }
  const service = table.services.find(({ characteristics }) => characteristics.includes(written));
  const candidates = notifies(written) ? [written] : (service?.characteristics.filter(notifies) ?? []);
  return candidates.length === 1 ? candidates[0] : undefined;
}
