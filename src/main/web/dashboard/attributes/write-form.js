import { h } from '../../client/dom.js';
import { parse } from '../../client/json.js';
import { NUMBER_FORMATS } from './number-formats.js';
import { gateway } from '../common/session.js';
import { menu, withCurl } from '../common/widgets.js';

/** @import {Sending, ValueToWrite} from '../../client/types.js' */
/** @import {Notice} from '../common/widgets.js' */

/** @type {[property: string, mode: string, label: string][]} */
const MODES = [
  ['write', 'request', 'Request'],
  ['write-without-response', 'command', 'Command'],
  ['reliable-write', 'reliable', 'Reliable'],
];

/** @type {[string, string][]} */
const ENCODINGS = [
  ['hex', 'Hex'],
  ['text', 'Text'],
  ['profile', 'Own format'],
  ...[...NUMBER_FORMATS, 'sfloat', 'medfloat32'].map((name) => /** @type {[string, string]} */ ([name, name])),
];

/** @type {Record<string, string>} */
const EXAMPLES = { hex: 'Bytes, such as 01 ff', text: 'Text', profile: 'A number, or JSON' };

/**
 * @param {string} path
 * @param {string[]} properties
 * @param {string} layout
 * @param {Notice} notice
 * @param {(what: string) => void} onWritten
 * @returns {?HTMLElement} null if the attribute takes no writes
 */
export function writeForm(path, properties, layout, notice, onWritten) {
  const modes = MODES.filter(([property]) => properties.includes(property));
  if (modes.length === 0) {
    return null;
  }
  const encoding = menu('Write as', ENCODINGS);
  const mode = menu(
    'Write mode',
    modes.map(([, value, label]) => [value, label]),
  );
  // It is required, so that a stray Enter does not write an empty value.
  const input = h('input', {
    className: 'mono',
    ariaLabel: 'Value to write',
    required: true,
    placeholder: EXAMPLES.hex,
  });
  Object.assign(input, { autocomplete: 'off', autocapitalize: 'none', spellcheck: false });
  encoding.onchange = () => (input.placeholder = EXAMPLES[encoding.value] ?? 'A number');
  const write = h('button', {}, 'Write');

  const value = () => valueOf(encoding.value, input.value);
  const call = () => ({ method: 'PUT', path: `${path}/value`, query: { mode: mode.value }, body: value(), layout });
  const form = h(
    'form',
    { className: 'line' },
    encoding,
    input,
    modes.length > 1 && mode,
    withCurl(write, 'write', call, notice),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const what = `${input.value} as ${encoding.selectedOptions[0].text.toLowerCase()}`;
    const work = async () => {
      await gateway.write(path, value(), { mode: /** @type {Sending['mode']} */ (mode.value), layout });
      notice.show(mode.value === 'command' ? 'Sent. A command gets no answer.' : 'Written.', 'good');
      onWritten(what);
    };
    notice.attempt(write, work, true);
  };
  return form;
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
  const isOwn = encoding === 'profile';
  try {
    return { value: parse(text), format: isOwn ? undefined : encoding };
  } catch {
    throw new Error(isOwn ? 'Give a number, or JSON such as {"field": 1}.' : 'Give a number, such as 42 or -1.5.');
  }
}
