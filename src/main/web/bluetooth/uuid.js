import { CHARACTERISTICS, DESCRIPTORS, SERVICES } from './names.js';

/** @typedef {string | number} UuidName */

const BASE = '-0000-1000-8000-00805f9b34fb';

export const BluetoothUUID = Object.freeze({
  /** @param {number} alias */
  canonicalUUID(alias) {
    const number = Math.trunc(Number(alias));
    if (!(number >= 0 && number <= 0xffffffff)) {
      throw new TypeError(`${alias} is not a 16-bit or 32-bit UUID.`);
    }
    return number.toString(16).padStart(8, '0') + BASE;
  },
  getService: (/** @type {UuidName} */ name) => resolve(name, SERVICES, 'service'),
  getCharacteristic: (/** @type {UuidName} */ name) => resolve(name, CHARACTERISTICS, 'characteristic'),
  getDescriptor: (/** @type {UuidName} */ name) => resolve(name, DESCRIPTORS, 'descriptor'),
});

/** @param {string} uuid as the gateway prints it */
export function longUuid(uuid) {
  return uuid.length <= 8 ? uuid.padStart(8, '0') + BASE : uuid;
}

/**
 * @param {UuidName} name
 * @param {Map<string, number>} assigned
 * @param {string} kind
 * @returns {string}
 */
function resolve(name, assigned, kind) {
  const number = typeof name === 'number' ? name : assigned.get(name);
  if (number !== undefined) {
    return BluetoothUUID.canonicalUUID(number);
  }
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(`${name}`)) {
    return `${name}`;
  }
  throw new TypeError(`'${name}' is not a ${kind}. Give a number, a full UUID in lower case, or a standard name.`);
}
