// One row for each thing that a profile lets a user do.
import { h } from '../../../client/dom.js';
import { gateway } from '../../common/session.js';
import { withCurl } from '../../common/widgets.js';
import { describe, labelOf, spaced } from '../../common/words.js';
import { ChangeNotice } from '../change-notice.js';
import { inputFor, wordFor } from './field-input.js';

/** @import {Child} from '../../../client/dom.js' */
/** @import {Value} from '../../../client/types.js' */
/** @import {Host, ProfileCommand, ProfileField} from '../types.js' */

/** @typedef {{element: HTMLElement, put: (value: unknown) => void}} FieldRow */
/** @typedef {Record<string, string>} Units */
/** @typedef {Pick<Host, 'layout' | 'track'> & {path: string, units: Units}} Target The device, and its fields' units. */
/** @typedef {{verb: 'set' | 'command', body: object}} Order */

/**
 * @param {Target} target
 * @param {ProfileField} field
 * @returns {FieldRow}
 */
export function fieldRow(target, field) {
  /** @type {(value: unknown) => Order} */
  const orderFor = (value) => ({ verb: 'set', body: { field: field.name, value } });
  if (field.type === 'boolean' && !field.values) {
    return onOffRow(field, orderFor, target);
  }
  const { element, get, put } = inputFor(field);
  const set = h('button', { ariaLabel: `Set ${field.name}` }, 'Set');
  return { element: formRow(field.name, [element], set, () => orderFor(get()), target), put };
}

/**
 * @param {Target} target
 * @param {ProfileCommand} command
 */
export function commandRow(target, { name, arguments: fields }) {
  const inputs = fields.map((field) => ({ name: field.name, ...inputFor(field) }));
  /** @type {() => Order} */
  const order = () => ({
    verb: 'command',
    body: { name, arguments: Object.fromEntries(inputs.map((input) => [input.name, input.get()])) },
  });
  const shown = inputs.map((input) =>
    h('div', { className: 'argument' }, h('span', { className: 'hint' }, labelOf(input.name)), input.element),
  );
  return formRow(name, shown, h('button', { ariaLabel: `Send ${name}` }, 'Send'), order, target);
}

/**
 * @param {string} name
 * @param {HTMLElement[]} inputs
 * @param {HTMLButtonElement} button
 * @param {() => Order} order
 * @param {Target} target
 */
function formRow(name, inputs, button, order, target) {
  const notice = new ChangeNotice();
  const validCall = () => {
    if (!form.reportValidity()) {
      throw new Error('Give a value first.');
    }
    return callOf(order(), target);
  };
  const action = withCurl(button, `the control ${name}`, validCall, notice);
  const form = row(name, h('div', { className: 'inputs' }, ...inputs), action, notice.element);
  form.oninput = () => notice.show('');
  return notice.submits(form, async () => carryOut(order(), target, notice));
}

/**
 * Two buttons, since a switch would claim a state that is not known until the field is read or set.
 * @param {ProfileField} field
 * @param {(value: boolean) => Order} orderFor
 * @param {Target} target
 * @returns {FieldRow}
 */
function onOffRow({ name }, orderFor, target) {
  const notice = new ChangeNotice();
  const values = [true, false];
  const put = (/** @type {unknown} */ now) => buttons.forEach((one, i) => (one.ariaPressed = `${values[i] === now}`));
  const buttons = values.map((value) => {
    const button = h('button', { type: 'button', ariaPressed: 'false' }, wordFor(value));
    const work = async () => {
      put(undefined);
      await carryOut(orderFor(value), target, notice);
      put(value);
    };
    button.onclick = () => notice.attempt(button, work, true);
    return button;
  });
  const pair = h('span', { className: 'on-off' }, ...buttons);
  const action = withCurl(
    pair,
    `the control ${name}`,
    () => callOf(orderFor(buttons[0].ariaPressed !== 'true'), target),
    notice,
  );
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
 * @param {Order} order
 * @param {Target} target
 */
function callOf({ verb, body }, { path, layout }) {
  return { method: 'POST', path: `${path}/${verb}`, body, layout: layout() };
}

/**
 * It carries the layout, so that it cannot reach a twin that has taken the place of the page's.
 * @param {Order} order
 * @param {Target} target
 * @param {ChangeNotice} notice
 */
async function carryOut({ verb, body }, { path, layout, track, units }, notice) {
  /** @type {Partial<Value>} A write, or a reply. */
  const { hex, decoded, decodeError } = await track(() => gateway.call(verb, path, { ...body, layout: layout() }));
  if (hex === undefined) {
    notice.show('Sent.', 'good');
  } else {
    const reply = [describe(decoded, units) || spaced(hex), decodeError].filter(Boolean).join(' · ');
    notice.show(`Reply: ${reply}`, decodeError ? 'bad' : 'good');
  }
}
