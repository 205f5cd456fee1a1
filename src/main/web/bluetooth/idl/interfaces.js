// Gives classes the shape of a browser's own. Their state is in private fields, so an instance has no keys to copy or print.
import { demand } from './conversions.js';
import { defineHandler } from './events.js';

/** The first argument of each constructor that the standard does not offer to pages. */
export const INTERNAL = Symbol('internal');

/** @type {WeakMap<object, Map<unknown, unknown>>} */
const backingMaps = new WeakMap();

/** @param {unknown} key */
export function requireInternal(key) {
  demand(key === INTERNAL, 'Illegal constructor');
}

/**
 * @param {Function} type
 * @param {{events?: string[], constructible?: boolean}} [options] each of the events gets an `on…` handler
 */
export function defineInterface(type, { events = [], constructible = false } = {}) {
  makeEnumerable(type, ['length', 'name', 'prototype']);
  makeEnumerable(type.prototype, ['constructor']);
  events.forEach((event) => defineHandler(type, event));
  Object.defineProperty(type.prototype, Symbol.toStringTag, { value: type.name, configurable: true });
  if (!constructible) {
    Object.defineProperty(type, 'length', { value: 0 });
  }
}

/**
 * Gives the type the reading half of a Map. Its constructor calls `setEntries`.
 * @param {Function} type
 */
export function defineMaplike(type) {
  /** @param {object} instance */
  function mapOf(instance) {
    const map = backingMaps.get(instance);
    demand(instance instanceof type && map !== undefined, 'Illegal invocation');
    return map;
  }
  const members = Object.getOwnPropertyDescriptors({
    get size() {
      return mapOf(this).size;
    },
    entries() {
      return mapOf(this).entries();
    },
    keys() {
      return mapOf(this).keys();
    },
    values() {
      return mapOf(this).values();
    },
    /** @param {unknown} key */
    get(key) {
      return mapOf(this).get(key);
    },
    /** @param {unknown} key */
    has(key) {
      return mapOf(this).has(key);
    },
    /** @param {Function} callback */
    forEach(callback, thisArg = undefined) {
      mapOf(this).forEach((value, key) => callback.call(thisArg, value, key, this));
    },
  });
  Object.defineProperties(type.prototype, { ...members, [Symbol.iterator]: { ...members.entries, enumerable: false } });
}

/**
 * @param {object} maplike
 * @param {Iterable<readonly [unknown, unknown]>} entries
 */
export function setEntries(maplike, entries) {
  backingMaps.set(maplike, new Map(entries));
}

/**
 * Makes the types global. A page's own variable of the same name stays, as it would have replaced the browser's.
 * @param {Function[]} types
 */
export function expose(types) {
  for (const type of types) {
    const present = Object.getOwnPropertyDescriptor(globalThis, type.name);
    if (!present || (present.configurable && !present.enumerable)) {
      Object.defineProperty(globalThis, type.name, { value: type, writable: true, configurable: true });
    }
  }
}

/**
 * @param {object} holder
 * @param {string[]} builtIn
 */
function makeEnumerable(holder, builtIn) {
  for (const member of Object.getOwnPropertyNames(holder).filter((name) => !builtIn.includes(name))) {
    Object.defineProperty(holder, member, { enumerable: true });
  }
}
