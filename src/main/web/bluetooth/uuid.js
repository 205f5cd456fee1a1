import { inRange, text } from './idl/conversions.js';
import { defineInterface, requireInternal } from './idl/interfaces.js';
import { CHARACTERISTICS, DESCRIPTORS, SERVICES } from './names.js';

/** @typedef {string | number} UuidName */

const BASE = '-0000-1000-8000-00805f9b34fb';

export class BluetoothUUID {
  /** @param {symbol} key */
  constructor(key) {
    requireInternal(key);
  }

  /** @param {UuidName} name */
  static getService(name) {
    return resolve(name, SERVICES, 'service');
  }

  /** @param {UuidName} name */
  static getCharacteristic(name) {
    return resolve(name, CHARACTERISTICS, 'characteristic');
  }

  /** @param {UuidName} name */
  static getDescriptor(name) {
    return resolve(name, DESCRIPTORS, 'descriptor');
  }

  /** @param {number} alias */
  static canonicalUUID(alias) {
    return longUuid(inRange(alias, 'A short UUID', 0xffffffff).toString(16));
  }
}
defineInterface(BluetoothUUID);

/** @param {string} uuid as the gateway prints it */
export function longUuid(uuid) {
  return uuid.length <= 8 ? uuid.padStart(8, '0') + BASE : uuid;
}

/**
 * @param {UuidName} given
 * @param {Map<string, number>} assigned
 * @param {string} kind
 */
function resolve(given, assigned, kind) {
  const name = text(given);
  const number = typeof given === 'number' ? given >>> 0 : assigned.get(name);
  if (number !== undefined) {
    return longUuid(number.toString(16));
  }
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(name)) {
    return name;
  }
  throw new TypeError(`'${name}' is not a ${kind}. Give a number, a full UUID in lower case, or a standard name.`);
}
