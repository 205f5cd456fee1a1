import { h } from '../../client/dom.js';
import { parse } from '../../client/json.js';
import { NUMBER_FORMATS } from '../attributes/number-formats.js';
import { gateway } from '../common/session.js';
import { chip, menu, redraw, send, withCurl } from '../common/widgets.js';
import { asText, labelOf, spaced } from '../common/words.js';
import { ChangeNotice } from '../controls/change-notice.js';
import { verbatimInput } from '../controls/parts.js';
import { shortPath } from './peripheral-words.js';

/** @import {Attribute, ValueToWrite} from '../../client/types.js' */
/** @import {Peripheral} from './types.js' */

/** @type {[string, string][]} */
const ENCODINGS = ['hex', 'text', ...NUMBER_FORMATS].map((name) => [name, { hex: 'Hex', text: 'Text' }[name] ?? name]);
/** @type {Record<string, string>} */
const PLACEHOLDERS = { hex: 'Bytes, such as 01 ff', text: 'Text' };

/** A hosted characteristic or descriptor, with its value and the way to set it. */
export class ValueRow {
  #value = h('span', { className: 'hosted-value' });
  #marks = h('span', { className: 'hosted-chips' });
  #notice = new ChangeNotice();
  #isSubscribed = false;
  /** Counts the reads, so that an answer that has been overtaken is dropped. */
  #asked = 0;

  /** @param {Attribute & {properties?: string[]}} attribute */
  constructor({ path, name, properties }) {
    this.path = path;
    const segment = shortPath(path).split('/').at(-1);
    const abilities = (properties ?? []).map((property) => chip(labelOf(property), 'outline'));
    const about = h(
      'div',
      { className: 'hosted-about' },
      name && h('bdi', {}, name),
      h('code', {}, segment),
      h('span', { className: 'hosted-chips' }, ...abilities),
      this.#marks,
      this.#value,
    );
    const notifies = properties?.some((property) => property === 'notify' || property === 'indicate');
    const form = this.#form(notifies ? 'Set and notify' : 'Set', Boolean(notifies));
    // A descriptor is rarely set, so its form is folded away.
    const content = properties
      ? [about, form, this.#notice.element]
      : [h('details', {}, h('summary', {}, about), form, this.#notice.element)];
    const className = properties ? 'hosted-row' : 'hosted-row minor';
    this.element = h('div', { className, role: 'group', ariaLabel: shortPath(path) }, ...content);
  }

  /** @param {Peripheral} peripheral */
  show({ subscribed, takenOver }) {
    this.#isSubscribed = subscribed.includes(this.path);
    const isTakenOver = takenOver.includes(this.path);
    redraw(this.#marks, [this.#isSubscribed, isTakenOver].join(), () => [
      this.#isSubscribed && chip('Subscribed', 'good'),
      isTakenOver && chip('Taken over', 'warn'),
    ]);
  }

  async load() {
    const asked = ++this.#asked;
    // The page tells of a gateway that is away, and an old value must not pass for a live one.
    const value = await gateway.read(this.path).catch(() => null);
    if (asked === this.#asked) {
      const text = value && asText(value.hex);
      redraw(this.#value, value?.hex ?? 'unknown', () => [
        text && h('bdi', {}, text),
        value && h('code', {}, spaced(value.hex)),
      ]);
    }
  }

  /**
   * @param {string} verb
   * @param {boolean} notifies
   */
  #form(verb, notifies) {
    const encoding = menu('Set as', ENCODINGS);
    // It is required, so that a stray Enter does not empty the value.
    const input = verbatimInput({ className: 'mono', ariaLabel: 'New value', required: true });
    const showEncoding = () => (input.placeholder = PLACEHOLDERS[encoding.value] ?? 'A number');
    encoding.onchange = showEncoding;
    showEncoding();
    const call = () => ({ method: 'PUT', path: `${this.path}/value`, body: valueOf(encoding.value, input.value) });
    const set = withCurl(h('button', {}, verb), 'the value', call, this.#notice);
    return this.#notice.submits(h('form', { className: 'line' }, encoding, input, set), async () => {
      await send(call());
      await this.load();
      const audience = this.#isSubscribed ? ' The subscribers are notified.' : ' No central has subscribed.';
      this.#notice.show(`The value is set.${notifies ? audience : ''}`, 'good');
    });
  }
}

/**
 * @param {string} encoding
 * @param {string} text
 * @returns {ValueToWrite}
 */
function valueOf(encoding, text) {
  if (encoding === 'hex' || encoding === 'text') {
    return encoding === 'hex' ? { hex: text } : { text };
  }
  try {
    return { value: parse(text), format: encoding };
  } catch {
    throw new Error('Give a number, such as 42 or -1.5.');
  }
}
