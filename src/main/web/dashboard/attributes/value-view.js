import { h } from '../../client/dom.js';
import { showFacts } from '../common/widgets.js';
import { asText, describe, labelOf, spaced, timeOf, withUnit } from '../common/words.js';

/** @import {Value} from '../../client/types.js' */

/** A value in full: what it means, and its bytes. */
export class ValueView {
  #readings = h('dl', { className: 'readings' });
  #raw = h('dl', { className: 'raw' });
  element = h('div', { className: 'value' }, this.#readings, this.#raw);

  /**
   * @param {Value & {rest?: string}} value
   * @param {Record<string, string>} [units]
   */
  show({ hex, at, rest, decoded = {}, decodeError }, units) {
    const fields = Object.entries(decoded);
    const raw = [
      ['Hex', spaced(hex)],
      ['Text', fields.length === 0 && asText(hex)?.trimEnd()],
      ['Not decoded', decodeError],
      ['After the end', rest && spaced(rest)],
      ['At', timeOf(at)],
    ];
    showFacts(
      this.#readings,
      fields.map(([field, value]) => [labelOf(field), withUnit(field, value, units)]),
    );
    showFacts(this.#raw, /** @type {[string, string][]} */ (raw.filter(([, shown]) => shown)));
  }

  clear() {
    showFacts(this.#readings, []);
    showFacts(this.#raw, []);
  }
}

/**
 * A value in one line. Bytes get nRF Connect's prefix, so that 80 is not taken for eighty.
 * @param {Value} value
 * @param {Record<string, string>} [units]
 */
export function inBrief({ hex, decoded = {} }, units) {
  const fields = Object.entries(decoded);
  if (fields.length > 0) {
    return fields.length === 1 ? withUnit(...fields[0], units) : describe(decoded, units);
  }
  return asText(hex) ?? (hex ? `0x ${spaced(hex)}` : spaced(hex));
}
