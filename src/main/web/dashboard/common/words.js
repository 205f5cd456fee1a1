// How values are put to the user.
import { SERVICES } from '../../bluetooth/names.js';
import { stringify } from '../../client/json.js';
import { fromHex } from '../../client/bytes.js';
import { GatewayError } from '../../client/error.js';

/** @import {Decoded, Device} from '../../client/types.js' */

/** @type {Record<string, string>} */
const UNITS = {
  accelerationX: 'm/s²',
  accelerationY: 'm/s²',
  accelerationZ: 'm/s²',
  battery: '%',
  co2: 'ppm',
  conductivity: 'µS/cm',
  current: 'A',
  diastolic: 'mmHg',
  formaldehyde: 'mg/m³',
  heartRate: 'bpm',
  height: 'm',
  humidity: '%',
  illuminance: 'lx',
  impedance: 'Ω',
  measuredPower: 'dBm',
  moisture: '%',
  pm10: 'µg/m³',
  pm25: 'µg/m³',
  position: '%',
  power: 'W',
  pressure: 'Pa',
  pulseRate: 'bpm',
  radonConcentration: 'Bq/m³',
  rssi: 'dBm',
  speed: 'm/s',
  spo2: '%',
  systolic: 'mmHg',
  tankLevel: 'm',
  temperature: '°C',
  temperatureProbe: '°C',
  txPower: 'dBm',
  voltage: 'V',
  weight: 'kg',
};

const SERVICE_NAMES = new Map(
  [...SERVICES].map(([name, number]) => [number.toString(16), name.replaceAll('_', ' ').replace(/ io$/, ' IO')]),
)
  .set('6e400001-b5a3-f393-e0a9-e50e24dcca9e', 'Nordic UART')
  .set('fe59', 'Nordic DFU')
  .set('8d53dc1d-1db7-4cd3-868b-8a527460aa84', 'MCUmgr SMP');
const HEADLINE_FIELDS = ['temperature', 'humidity', 'battery'];

export const NEEDS_PAIRING = 'This needs pairing. Choose Pair at the top, and try again.';

/** @type {Map<string, string>} The names that are not simply spelt out. */
const LABELS = new Map([
  ['authenticated-signed-writes', 'Signed write'],
  ['rssi', 'RSSI'],
  ['uuid', 'UUID'],
  ['url', 'URL'],
]);

/** @type {Record<string, string>} */
const OUTCOMES = { 'not-sent': ' Nothing was sent.', unknown: ' It may have taken effect.' };

/** @type {Record<string, string>} The reasons of gaps and of lost links that do not speak for themselves. */
const REASONS = {
  'gateway-lost': 'the stream from another gateway broke off',
  moved: 'the device is passing to another gateway',
};

/**
 * @param {string} reason
 * @param {string} [otherwise] what is said of one that needs no explaining
 */
export function inWords(reason, otherwise = reason) {
  return REASONS[reason] ?? otherwise;
}

/**
 * @param {number} count
 * @param {string} noun whose plural ends in s
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {Device} device */
export function titleOf(device) {
  return device.alias ?? device.name ?? 'Unnamed';
}

/** @param {string} name such as heartRate or link-lost */
export function labelOf(name) {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|-/g, ' ').replace(/ [A-Z](?=[a-z])/g, (start) => start.toLowerCase());
  return LABELS.get(name) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** @param {unknown} value */
export function plain(value) {
  return typeof value === 'object' ? stringify(value) : String(value);
}

/**
 * @param {string} field
 * @param {unknown} value
 * @param {Record<string, string>} [units] a profile's, which replace the standard ones
 */
export function withUnit(field, value, units = UNITS) {
  // A numbered field, such as temperatureProbe2, is one more of its kind.
  const kind = Object.hasOwn(units, field) || units !== UNITS ? field : field.replace(/\d+$/, '');
  return Object.hasOwn(units, kind) ? `${plain(value)} ${units[kind]}` : plain(value);
}

/**
 * @param {?Decoded | undefined} decoded
 * @param {Record<string, string>} [units]
 */
export function describe(decoded, units) {
  return Object.entries(decoded ?? {})
    .map(([field, value]) => `${labelOf(field)} ${withUnit(field, value, units)}`)
    .join(' · ');
}

/**
 * What a device broadcasts, in few words.
 * @param {Device} device
 */
export function headlineOf({ decoded, units, model, company, advertisement }) {
  const main = HEADLINE_FIELDS.filter((field) => decoded && field in decoded);
  const readings = main.map(
    (field) => (field === 'battery' ? 'battery ' : '') + withUnit(field, decoded?.[field], units),
  );
  const services = advertisement?.serviceUuids.map(serviceName).join(', ');
  const fallback = [company, services && services.charAt(0).toUpperCase() + services.slice(1)]
    .filter(Boolean)
    .join(' · ');
  if (!model && readings.length === 0 && decoded && 'major' in decoded && 'minor' in decoded) {
    return `iBeacon ${decoded.major} / ${decoded.minor}`;
  }
  return readings.join(' · ') || model || describe(decoded, units) || fallback;
}

/** @param {string} uuid */
function serviceName(uuid) {
  return SERVICE_NAMES.get(uuid) ?? `service ${uuid.length > 8 ? `${uuid.slice(0, 8)}…` : uuid}`;
}

/** @param {string} hex */
export function spaced(hex) {
  return hex.replace(/..\B/g, '$& ') || '(empty)';
}

/**
 * @param {string} hex
 * @param {number} [shortest] by default a lone character is taken for a number
 * @returns {?string} the bytes as text, if that is what they seem to be
 */
export function asText(hex, shortest = 2) {
  const text = new TextDecoder().decode(fromHex(hex)).replace(/\0+$/, '');
  return [...text].length >= shortest && /^[^\p{C}\ufffd]+$/u.test(text.replace(/[\t\r\n]/g, ' ')) ? text : null;
}

/** @param {string} at */
export function timeOf(at) {
  const time = new Date(at);
  return `${time.toTimeString().slice(0, 8)}.${String(time.getMilliseconds()).padStart(3, '0')}`;
}

/**
 * @param {unknown} error
 * @param {boolean} [changesSomething] whether it matters how far the call got
 */
export function explain(error, changesSomething = false) {
  if (error instanceof GatewayError && error.code === 'pairing-required') {
    return NEEDS_PAIRING;
  }
  const outcome = changesSomething && error instanceof GatewayError ? error.outcome : undefined;
  return /** @type {Error} */ (error).message + (OUTCOMES[outcome ?? ''] ?? '');
}
