import { h } from '../../../client/dom.js';
import { parse, stringify } from '../../../client/json.js';
import { menu } from '../../common/widgets.js';
import { labelOf, plain } from '../../common/words.js';
import { verbatimInput } from '../parts.js';

/** @import {ProfileField} from '../types.js' */

/**
 * @typedef {object} FieldInput
 * @property {HTMLElement} element
 * @property {() => unknown} get the value for the API
 * @property {(value: unknown) => void} put shows a value that the device has
 */

/** A slider moves in ones, which suits only such a range. A profile does not tell a field's step. */
const SLIDER_SPAN = { least: 10, most: 1000 };

/**
 * An input that fits a field's type and range.
 * @param {ProfileField} field
 * @returns {FieldInput}
 */
export function inputFor(field) {
  const ariaLabel = labelOf(field.name);
  if (field.values || field.type === 'boolean') {
    return choiceInput(field, field.values ?? [true, false]);
  }
  if (field.type === 'number') {
    return numberInput(field);
  }
  // It is required, so that a stray Enter sends nothing.
  const input = verbatimInput({ ariaLabel, required: true, placeholder: field.type === 'list' ? '[1, 2, 3]' : 'Text' });
  return {
    element: h('div', { className: 'entry' }, input),
    get: () => (field.type === 'list' ? listIn(input.value) : input.value),
    put: (value) => (input.value = plain(value)),
  };
}

/**
 * @param {ProfileField} field
 * @param {unknown[]} values
 * @returns {FieldInput}
 */
function choiceInput({ name, unit }, values) {
  /** @type {[string, string][]} */
  const options = values.map((value) => [stringify(value), wordFor(value, unit)]);
  const select = menu(labelOf(name), [['', 'Choose…'], ...options]);
  select.required = true;
  return {
    element: h('div', { className: 'entry' }, select),
    get: () => parse(select.value),
    put: (value) => (select.value = stringify(value)),
  };
}

/**
 * @param {unknown} value
 * @param {string} [unit]
 */
export function wordFor(value, unit) {
  if (typeof value === 'boolean') {
    return value ? 'On' : 'Off';
  }
  return typeof value === 'string' ? labelOf(value) : [plain(value), unit].filter(Boolean).join(' ');
}

/**
 * @param {ProfileField} field
 * @returns {FieldInput}
 */
function numberInput({ name, unit, min, max }) {
  const range = min === undefined ? undefined : { min: String(min), max: String(max) };
  const placeholder = range ? `${min} to ${max}` : 'Number';
  const input = h('input', { type: 'number', step: 'any', required: true, placeholder, ...range });
  input.ariaLabel = labelOf(name);
  const span = Number(max) - Number(min);
  const slides =
    Number.isInteger(min) && Number.isInteger(max) && span >= SLIDER_SPAN.least && span <= SLIDER_SPAN.most;
  const slider = h('input', { type: 'range', ariaLabel: `${labelOf(name)} slider`, ...range, value: range?.min ?? '' });
  slider.oninput = () => (input.value = slider.value);
  input.oninput = () => input.value && (slider.value = input.value);
  return {
    element: h('div', { className: 'entry' }, slides && slider, input, unit && h('span', { className: 'hint' }, unit)),
    // A 64-bit field has more digits than a Number keeps.
    get: () => (/^-?\d+$/.test(input.value) ? BigInt(input.value) : input.valueAsNumber),
    put: (value) => (input.value = slider.value = plain(value)),
  };
}

/** @param {string} text */
function listIn(text) {
  try {
    return parse(text);
  } catch {
    throw new Error('Give a list, such as [1, 2, 3].');
  }
}
