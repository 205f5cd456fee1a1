import { h } from '../../client/dom.js';
import { fromHex } from '../../client/bytes.js';
import { LINE_ENDINGS, lineEndingMenu } from '../attributes/menus.js';
import { recall, remember } from '../common/session.js';
import { menu } from '../common/widgets.js';

const ENDING_KEY = 'gattway.line-ending';
const MAX_BYTES = 16_384;
const MAX_RECALLED = 100;

/** The field in which a terminal's lines are typed. The arrow keys bring back earlier ones. */
export class Prompt {
  // An input would join the lines of a pasted program.
  field = h('textarea', { className: 'mono', ariaLabel: 'Line to send', rows: 1, enterKeyHint: 'send' });
  encoding = menu('Send as', [
    ['text', 'Text'],
    ['hex', 'Hex'],
  ]);
  ending = lineEndingMenu('Line ending');
  /** @type {string[]} */
  #earlier = [];
  /** How many lines back the field is, and what was being typed before. */
  #back = { steps: 0, draft: '' };

  constructor() {
    const remembered = recall('localStorage', ENDING_KEY) ?? '';
    Object.assign(this.field, { autocomplete: 'off', autocapitalize: 'none', spellcheck: false });
    this.field.setAttribute('autocorrect', 'off');
    this.field.onkeydown = (event) => this.#pressed(event);
    this.ending.value = Object.hasOwn(LINE_ENDINGS, remembered) ? remembered : 'LF';
    this.ending.onchange = () => remember('localStorage', ENDING_KEY, this.ending.value);
    this.encoding.onchange = () => this.#paint();
    this.#paint();
  }

  /** What the field would send. Throws if that is nothing, too much, or no hex. */
  bytes() {
    const typed = this.field.value;
    const ending = LINE_ENDINGS[this.ending.value];
    const bytes =
      this.encoding.value === 'hex'
        ? parseHex(typed)
        : new TextEncoder().encode(typed.replaceAll('\n', ending || '\n') + ending);
    if (bytes.length === 0) {
      throw new Error('There is nothing to send.');
    }
    if (bytes.length > MAX_BYTES) {
      throw new Error(`That is ${bytes.length} bytes, and the terminal sends ${MAX_BYTES} at most at a time.`);
    }
    return bytes;
  }

  /** Empties the field, and gives what was in it. */
  take() {
    const typed = this.field.value;
    if (typed && typed !== this.#earlier.at(-1)) {
      this.#earlier = [...this.#earlier, typed].slice(-MAX_RECALLED);
    }
    this.field.value = '';
    this.#back = { steps: 0, draft: '' };
    return typed;
  }

  #paint() {
    const isHex = this.encoding.value === 'hex';
    this.ending.hidden = isHex;
    this.field.placeholder = isHex ? 'Bytes, such as 01 ff' : 'A line to send';
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (event.isComposing || event.shiftKey) {
      return;
    }
    const { value, selectionStart, form } = this.field;
    if (event.key === 'Enter') {
      form?.requestSubmit();
    } else if (event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n')) {
      this.#goBack(this.#back.steps + 1);
    } else if (event.key === 'ArrowDown' && !value.slice(selectionStart).includes('\n')) {
      this.#goBack(this.#back.steps - 1);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {number} steps */
  #goBack(steps) {
    if (steps >= 0 && steps <= this.#earlier.length) {
      const draft = this.#back.steps === 0 ? this.field.value : this.#back.draft;
      this.#back = { steps, draft };
      this.field.value = steps === 0 ? draft : this.#earlier[this.#earlier.length - steps];
    }
  }
}

/**
 * Takes hex as the API does: in groups of whole bytes.
 * @param {string} typed
 */
function parseHex(typed) {
  const groups = typed.split(/[\s:-]+/).map((group) => group.replace(/^0x/i, ''));
  if (!groups.every((group) => /^([0-9a-f]{2})*$/i.test(group))) {
    throw new Error('Give whole bytes in hex, such as 01 ff.');
  }
  return fromHex(groups.join(''));
}
