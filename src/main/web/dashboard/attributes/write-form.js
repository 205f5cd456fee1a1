import { h, setText } from '../../client/dom.js';
import { parse } from '../../client/json.js';
import { gateway } from '../common/session.js';
import { menu, Notice, withCurl } from '../common/widgets.js';
import { ExchangeOptions } from './exchange-options.js';
import { LINE_ENDINGS, lineEndingMenu } from './menus.js';
import { NUMBER_FORMATS } from './number-formats.js';
import { characteristicsOf, notifies, WRITE_MODES } from './table.js';
import { ValueView } from './value-view.js';

/** @import {Table, ValueToWrite} from '../../client/types.js' */
/** @import {Call} from '../common/curl.js' */
/** @import {AttributeValue} from './attribute-value.js' */
/** @import {WriteMode} from './table.js' */

const MODE_LABELS = { request: 'Write with response', command: 'Write without response', reliable: 'Reliable write' };

/** @type {[string, string][]} */
const ENCODINGS = [
  ['hex', 'Hex'],
  ['text', 'Text'],
  ['profile', 'Own format'],
  ...[...NUMBER_FORMATS, 'sfloat', 'medfloat32'].map((name) => /** @type {[string, string]} */ ([name, name])),
];

/** @type {Record<string, string>} */
const EXAMPLES = { hex: 'Bytes, such as 01 ff', text: 'Text', profile: 'A number, or JSON' };

/** Writes to one attribute, either plainly or as an exchange, which waits for a reply. */
export class WriteForm {
  #value;
  #mode;
  #exchange;
  #encoding = menu('Write as', ENCODINGS);
  #ending = lineEndingMenu('End the text with');
  // It is required, so that a stray Enter does not write an empty value.
  #input = h('input', { className: 'mono', ariaLabel: 'Value to write', required: true });
  #submit = h('button');
  #notice = new Notice();
  #reply = new ValueView();

  /**
   * @param {AttributeValue} value
   * @param {Table} table
   */
  constructor(value, table) {
    const { path, properties } = value.attribute;
    const modes = Object.entries(WRITE_MODES).filter(([property]) => properties.includes(property));
    const all = characteristicsOf(table);
    const written = all.find((characteristic) => characteristic.path === path);
    this.#value = value;
    this.#mode = menu(
      'Write type',
      modes.map(([, mode]) => [mode, MODE_LABELS[mode]]),
    );
    this.#exchange = written && all.some(notifies) ? new ExchangeOptions(written, table) : null;
    Object.assign(this.#input, { autocomplete: 'off', autocapitalize: 'none', spellcheck: false });

    const submit = withCurl(this.#submit, 'write', () => this.#call(), this.#notice);
    this.element = h(
      'form',
      { className: 'stack' },
      h(
        'div',
        { className: 'line' },
        this.#encoding,
        this.#input,
        this.#ending,
        modes.length > 1 && this.#mode,
        submit,
      ),
      this.#exchange?.element,
      this.#notice.element,
      this.#reply.element,
    );
    this.element.onchange = () => this.#paint();
    this.element.onsubmit = (event) => {
      event.preventDefault();
      this.#notice.attempt(this.#submit, () => this.#send(), true);
    };
    this.#paint();
  }

  /** @param {WriteMode} mode */
  begin(mode) {
    this.#mode.value = mode;
    this.#input.focus();
  }

  #paint() {
    this.#input.placeholder = EXAMPLES[this.#encoding.value] ?? 'A number';
    this.#ending.hidden = this.#encoding.value !== 'text';
    setText(this.#submit, this.#exchange?.isOn ? 'Exchange' : 'Write');
  }

  async #send() {
    const { attribute, layout, recorder } = this.#value;
    const mode = /** @type {WriteMode} */ (this.#mode.value);
    const toWrite = this.#toWrite();
    const ending = this.#ending.hidden || this.#ending.value === 'None' ? '' : ` with ${this.#ending.value}`;
    const what = `${this.#input.value} as ${this.#encoding.selectedOptions[0].text.toLowerCase()}${ending}`;
    this.#reply.clear();
    if (!this.#exchange?.isOn) {
      await this.#value.write(what, () => gateway.write(attribute.path, toWrite, { mode, layout }));
      this.#notice.show(mode === 'command' ? 'Sent. A write without response is not confirmed.' : 'Written.', 'good');
      return;
    }
    const { query, body, source } = this.#exchange.chosen();
    const options = { ...query, ...body, mode, layout };
    const reply = await this.#value.write(what, () => gateway.exchange(attribute.path, toWrite, options));
    // Its fields are another characteristic's, so they stay out of this one's charts.
    recorder.add({ at: reply.at, type: 'reply', hex: reply.hex });
    this.#notice.show('The device has replied.', 'good');
    this.#reply.show(reply, source.units);
  }

  /** @returns {Call} */
  #call() {
    const { attribute, layout } = this.#value;
    const mode = this.#mode.value;
    if (!this.#exchange?.isOn) {
      return { method: 'PUT', path: `${attribute.path}/value`, query: { mode }, body: this.#toWrite(), layout };
    }
    const { query, body } = this.#exchange.chosen();
    const path = `${attribute.path}/exchange`;
    return { method: 'POST', path, query: { mode, ...query }, body: { ...this.#toWrite(), ...body }, layout };
  }

  /** @returns {ValueToWrite} */
  #toWrite() {
    const encoding = this.#encoding.value;
    const typed = this.#input.value;
    if (encoding === 'hex' || encoding === 'text') {
      return encoding === 'hex' ? { hex: typed } : { text: typed + LINE_ENDINGS[this.#ending.value] };
    }
    const isOwn = encoding === 'profile';
    try {
      return { value: parse(typed), format: isOwn ? undefined : encoding };
    } catch {
      throw new Error(isOwn ? 'Give a number, or JSON such as {"field": 1}.' : 'Give a number, such as 42 or -1.5.');
    }
  }
}
