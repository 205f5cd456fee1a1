// What the lists say of a device. The search looks through the same words, so it finds whatever they show.
import { headlineOf, labelOf, titleOf, withUnit } from '../common/words.js';

/** @import {Device} from '../../client/types.js' */

/** @typedef {{key: string, field: string, label: string, text: string, age: string}} Reading `age` is empty for a fresh one. */
/** @typedef {(a: Device, b: Device) => number} Order */

/** These number packets or describe the radio, and tell nothing of the place. */
const TECHNICAL = /^(packetId|sequence|txPower|measuredPower|mac|uuid|major|minor)$/;
const FIRST = ['temperature', 'humidity', 'co2', 'heartRate', 'moisture', 'pressure'];
/** @type {Map<string | undefined, string>} The open formats, by the UUID of their service data. */
const FORMATS = new Map([
  ['fcd2', 'BTHome'],
  ['feaa', 'Eddystone'],
]);
const FRESH_MS = 60_000;
const COLLATOR = new Intl.Collator(undefined, { numeric: true });

/**
 * Whether the gateway has any setting for it.
 * @param {Device} device
 */
export function isOwn({ alias, keepConnected, pinnedAdapter, watch, setup, useProfile, hasKey, publish, connection }) {
  return Boolean(
    alias || keepConnected || pinnedAdapter || watch.length || setup || useProfile || hasKey || publish || connection,
  );
}

/** @param {Device} device */
export function isNamed({ alias, name }) {
  return Boolean(alias ?? name);
}

/**
 * Whether the gateway knows its model, or what its values mean.
 * @param {Device} device
 */
export function isRecognised({ model, decoded, values }) {
  return Boolean(model ?? decoded) || values.length > 0;
}

/**
 * Its model, or else what its advertisement hints at.
 * @param {Device} device
 */
export function kindOf(device) {
  const { major, minor } = device.decoded ?? {};
  const beacon = major === undefined || minor === undefined ? null : { major, minor };
  const format = Object.keys(device.advertisement?.serviceData ?? {}).find((uuid) => FORMATS.has(uuid));
  return device.model ?? FORMATS.get(format) ?? headlineOf({ ...device, decoded: beacon });
}

/**
 * @param {Device | undefined} device absent once it has left the gateway's list
 * @param {boolean} [isRecording]
 */
export function stateOf(device, isRecording = false) {
  if (!device) {
    return { text: 'Gone', tone: '' };
  }
  if (isRecording) {
    return { text: 'Recording', tone: 'good' };
  }
  if (device.state === 'disconnected') {
    return { text: device.paired ? 'Paired' : '', tone: '' };
  }
  return { text: labelOf(device.state), tone: device.state === 'connected' ? 'good' : 'warn' };
}

/**
 * What it has broadcast, and what it has given over a link. A field that several attributes give is numbered.
 * @param {Device} device
 * @param {number} now
 * @returns {Reading[]}
 */
export function readingsOf({ decoded, units, values, state, lastSeen }, now) {
  const linked = values.toSorted((a, b) => COLLATOR.compare(a.path, b.path));
  // With no link, the time at which it was last seen tells the age of its broadcasts.
  const heardAt = state === 'connected' ? lastSeen : null;
  const sources = [{ path: '', at: heardAt, decoded: decoded ?? {}, units }, ...linked];
  const all = sources.flatMap(({ path, at, decoded, units }) =>
    Object.entries(decoded)
      .filter(([field, value]) => !TECHNICAL.test(field) && typeof value !== 'object')
      .map(([field, value]) => ({ path, at, field, text: withUnit(field, value, units) })),
  );
  const rank = (/** @type {string} */ field) => (FIRST.includes(field) ? FIRST.indexOf(field) : FIRST.length);
  return all
    .sort((a, b) => rank(a.field) - rank(b.field))
    .map(({ path, at, field, text }) => {
      const isShared = all.some((other) => other.field === field && other.path !== path);
      return {
        key: isShared ? field + path : field,
        field,
        label: isShared ? `${labelOf(field)} (${path ? shortPath(path) : 'broadcast'})` : labelOf(field),
        text,
        age: at && now - Date.parse(at) >= FRESH_MS ? ago(at, now) : '',
      };
    });
}

/** @param {string} path */
function shortPath(path) {
  return path
    .replace(/^.*?\/services\//, '')
    .replace(/\/(characteristics|descriptors)\//g, '/')
    .replace(/-[\da-f-]{27}/g, '');
}

/**
 * @param {Reading[]} readings
 */
export function inOneLine(readings) {
  return readings
    .map(
      ({ key, label, text, age }) =>
        (FIRST.includes(key) && text.includes(' ') ? text : `${label} ${text}`) + (age && ` (${age})`),
    )
    .join(' · ');
}

/**
 * @param {Device} device
 * @param {number} now
 */
export function lastSeenOf({ state, lastSeen }, now) {
  return state === 'connected' ? 'just now' : lastSeen ? ago(lastSeen, now) : 'not yet';
}

/**
 * @param {string} at
 * @param {number} now
 */
function ago(at, now) {
  const minutes = Math.floor((now - Date.parse(at)) / 60_000);
  if (minutes < 60) {
    return minutes < 1 ? 'just now' : `${minutes} min ago`;
  }
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h ago` : `${Math.floor(minutes / 1440)} days ago`;
}

/**
 * @param {string} query words that must all be found, in any order and letter case
 * @param {number} now
 * @param {(address: string) => boolean} isRecording
 * @returns {(device: Device) => boolean}
 */
export function matching(query, now, isRecording) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (device) => {
    const text = words.length > 0 ? wordsOf(device, now, isRecording(device.address)).join(' ').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  };
}

/**
 * @param {Device} device
 * @param {number} now
 * @param {boolean} isRecording
 */
function wordsOf(device, now, isRecording) {
  const { name, address, company, rssi, gateway, advertisement } = device;
  return [
    ...[titleOf(device), name, address, address.replaceAll(':', ''), kindOf(device), company, gateway],
    ...[headlineOf(device), stateOf(device).text, rssi === null ? '' : `${rssi} dBm`, lastSeenOf(device, now)],
    stateOf(device, isRecording).text,
    ...readingsOf(device, now).flatMap(({ label, text, age }) => [label, text, age]),
    ...(advertisement?.serviceUuids ?? []),
    ...Object.keys(advertisement?.serviceData ?? {}),
  ];
}

/**
 * An order in which devices that lack the key come last, whichever way it runs.
 * @template {string | number} Key
 * @param {(device: Device) => Key | null | undefined} keyOf
 * @returns {(reversed?: boolean) => Order}
 */
function by(keyOf) {
  const compare = (/** @type {Key} */ a, /** @type {Key} */ b) =>
    typeof a === 'number' ? a - Number(b) : COLLATOR.compare(a, String(b));
  return (reversed = false) =>
    (first, second) => {
      const [a, b] = [keyOf(first), keyOf(second)];
      const byKey =
        a == null || b == null ? Number(a == null) - Number(b == null) : compare(a, b) * (reversed ? -1 : 1);
      const byInterest = Number(isRecognised(second)) - Number(isRecognised(first));
      return byKey || byInterest || (first.address < second.address ? -1 : 1);
    };
}

/** Each runs from the most useful end, such as the strongest signal, unless it is reversed. */
export const ORDERS = {
  name: by(({ alias, name }) => alias ?? name),
  address: by(({ address }) => parseInt(address.replaceAll(':', ''), 16)),
  model: by((device) => kindOf(device) || null),
  state: by((device) => stateOf(device).text || null),
  signal: by(({ rssi }) => (rssi === null ? null : -rssi)),
  lastSeen: by(({ state, lastSeen }) => (state === 'connected' ? -8e15 : lastSeen ? -Date.parse(lastSeen) : null)),
};
