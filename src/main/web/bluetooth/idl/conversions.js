// Arguments, converted as Web IDL says. A page may pass anything, and each mistake is a TypeError.

/**
 * @param {unknown} value
 * @param {string} name
 * @returns {Record<string, unknown>}
 */
export function dictionary(value, name) {
  demand(value == null || Object(value) === value, `${name} must be an object.`);
  return Object(value);
}

/**
 * @template T
 * @param {any} value any iterable but a string
 * @param {string} name
 * @param {(item: any) => T} convert
 */
export function sequence(value, name, convert) {
  demand(Object(value) === value && Symbol.iterator in value, `${name} must be a list.`);
  return Array.from(value, (item) => convert(item));
}

/**
 * Only `undefined` is absent. `null` is converted like any other value.
 * @template T
 * @param {unknown} value
 * @param {(value: any) => T} convert
 */
export function optional(value, convert) {
  return value === undefined ? undefined : convert(value);
}

/**
 * An unsigned integer with `[EnforceRange]`.
 * @param {any} value
 * @param {string} name
 * @param {number} max
 */
export function inRange(value, name, max) {
  const number = Math.trunc(value);
  demand(number >= 0 && number <= max, `${name} must be a number from 0 to 0x${max.toString(16)}.`);
  return Math.abs(number);
}

/** @param {any} value */
export const text = (value) => `${value}`;

/** @param {any} value */
export const unsignedShort = (value) => value & 0xffff;

/** @param {any} value */
export const signedByte = (value) => (value << 24) >> 24;

/**
 * @param {boolean} condition
 * @param {string} otherwise
 * @returns {asserts condition}
 */
export function demand(condition, otherwise) {
  if (!condition) {
    throw new TypeError(otherwise);
  }
}
