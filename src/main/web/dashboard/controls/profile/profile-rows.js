// One row for each thing that a profile lets a user do.
import { h } from '../../../client/dom.js';
import { send, withCurl } from '../../common/widgets.js';
import { describe, labelOf, spaced } from '../../common/words.js';
import { ChangeNotice } from '../change-notice.js';
import { inputFor, wordFor } from './field-input.js';

/** @import {Child} from '../../../client/dom.js' */
/** @import {Value} from '../../../client/types.js' */
/** @import {Call} from '../../common/curl.js' */
/** @import {ProfileCommand, ProfileField} from '../types.js' */

/** @typedef {{element: HTMLElement, put: (value: unknown) => void}} FieldRow */
/** @typedef {Record<string, string>} Units */

/**
 * @param {string} path of the device
 * @param {ProfileField} field
 * @param {Units} units of all fields, for a reply
 * @returns {FieldRow}
 */
export function fieldRow(path, field, units) {
  const callFor = (/** @type {unknown} */ value) => ({
    method: 'POST',
    path: `${path}/set`,
    body: { field: field.name, value },
  });
  if (field.type === 'boolean' && !field.values) {
    return onOffRow(field, callFor, units);
  }
  const { element, get, put } = inputFor(field);
  const set = h('button', { ariaLabel: `Set ${field.name}` }, 'Set');
  return { element: formRow(field.name, [element], set, () => callFor(get()), units), put };
}

/**
 * @param {string} path of the device
 * @param {ProfileCommand} command
 * @param {Units} units
 */
export function commandRow(path, { name, arguments: fields }, units) {
  const inputs = fields.map((field) => ({ name: field.name, ...inputFor(field) }));
  const call = () => ({
    method: 'POST',
    path: `${path}/command`,
    body: { name, arguments: Object.fromEntries(inputs.map((input) => [input.name, input.get()])) },
  });
  const shown = inputs.map((input) =>
    h('div', { className: 'argument' }, h('span', { className: 'hint' }, labelOf(input.name)), input.element),
  );
  return formRow(name, shown, h('button', { ariaLabel: `Send ${name}` }, 'Send'), call, units);
}

/**
 * @param {string} name
 * @param {HTMLElement[]} inputs
 * @param {HTMLButtonElement} button
 * @param {() => Call} call
 * @param {Units} units
 */
function formRow(name, inputs, button, call, units) {
  const notice = new ChangeNotice();
  const validCall = () => {
    if (!form.reportValidity()) {
      throw new Error('Give a value first.');
    }
    return call();
  };
  const action = withCurl(button, `the control ${name}`, validCall, notice);
  const form = row(name, h('div', { className: 'inputs' }, ...inputs), action, notice.element);
  form.oninput = () => notice.show('');
  return notice.submits(form, async () => showResult(notice, await send(call()), units));
}

/**
 * Two buttons, since a switch would claim a state that is not known until the field is read or set.
 * @param {ProfileField} field
 * @param {(value: boolean) => Call} callFor
 * @param {Units} units
 * @returns {FieldRow}
 */
function onOffRow({ name }, callFor, units) {
  const notice = new ChangeNotice();
  const values = [true, false];
  const put = (/** @type {unknown} */ now) => buttons.forEach((one, i) => (one.ariaPressed = `${values[i] === now}`));
  const buttons = values.map((value) => {
    const button = h('button', { type: 'button', ariaPressed: 'false' }, wordFor(value));
    const work = async () => {
      put(undefined);
      showResult(notice, await send(callFor(value)), units);
      put(value);
    };
    button.onclick = () => notice.attempt(button, work, true);
    return button;
  });
  const pair = h('span', { className: 'on-off' }, ...buttons);
  const action = withCurl(pair, `the control ${name}`, () => callFor(buttons[0].ariaPressed !== 'true'), notice);
  return { element: row(name, h('div', { className: 'inputs' }), action, notice.element), put };
}

/**
 * @param {string} name
 * @param {Child[]} content
 */
function row(name, ...content) {
  const title = h('span', { className: 'control-name' }, labelOf(name));
  return h('form', { className: 'control', ariaLabel: labelOf(name) }, title, ...content);
}

/**
 * @param {ChangeNotice} notice
 * @param {Partial<Value>} result a write, or a reply
 * @param {Units} units
 */
function showResult(notice, { hex, decoded, decodeError }, units) {
  if (hex === undefined) {
    notice.show('Sent.', 'good');
  } else {
    const reply = [describe(decoded, units) || spaced(hex), decodeError].filter(Boolean).join(' · ');
    notice.show(`Reply: ${reply}`, decodeError ? 'bad' : 'good');
  }
}
