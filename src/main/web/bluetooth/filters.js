import { bytesOf, fromHex } from '../client/bytes.js';
import { BluetoothUUID, longUuid } from './uuid.js';

/** @import {Device} from '../client/types.js' */
/** @import {UuidName} from './uuid.js' */

/** @typedef {{dataPrefix?: BufferSource, mask?: BufferSource}} DataFilter */
/**
 * @typedef {object} Filter
 * @property {UuidName[]} [services]
 * @property {string} [name]
 * @property {string} [namePrefix]
 * @property {(DataFilter & {companyIdentifier: number})[]} [manufacturerData]
 * @property {(DataFilter & {service: UuidName})[]} [serviceData]
 */
/** @typedef {{filters?: Filter[], exclusionFilters?: Filter[], optionalServices?: UuidName[], acceptAllDevices?: boolean}} RequestOptions */
/** @typedef {(device: Device) => boolean} Test */

const MAX_NAME_BYTES = 248;

/**
 * Checks the options of requestDevice as the standard does.
 * @param {RequestOptions} options
 * @returns {{matches: Test, services: string[]}} the devices to offer, and the services that the page may then use
 */
export function compile({ filters, exclusionFilters, optionalServices = [], acceptAllDevices = false }) {
  demand(Boolean(filters) !== Boolean(acceptAllDevices), 'Give either filters or acceptAllDevices.');
  demand(!exclusionFilters || Boolean(filters), 'exclusionFilters needs filters.');
  const wanted = filters ? nonEmpty(filters, 'filters').map(testOf) : [() => true];
  const excluded = exclusionFilters ? nonEmpty(exclusionFilters, 'exclusionFilters').map(testOf) : [];
  const named = (filters ?? []).flatMap((filter) => filter.services ?? []);
  return {
    matches: (device) => wanted.some((test) => test(device)) && !excluded.some((test) => test(device)),
    services: [...named, ...optionalServices].map(BluetoothUUID.getService),
  };
}

/**
 * @param {Filter} filter
 * @returns {Test}
 */
function testOf({ services, name, namePrefix, manufacturerData, serviceData }) {
  /** @type {Test[]} */
  const tests = [];
  for (const uuid of services ? nonEmpty(services, 'services').map(BluetoothUUID.getService) : []) {
    tests.push((device) => device.advertisement?.serviceUuids.map(longUuid).includes(uuid) ?? false);
  }
  for (const text of [name, namePrefix]) {
    demand(new TextEncoder().encode(text).length <= MAX_NAME_BYTES, `A name has at most ${MAX_NAME_BYTES} bytes.`);
  }
  // After a link, a device's name may be another than the one that it advertises.
  const namesOf = (/** @type {Device} */ device) => [device.name, device.advertisement?.name];
  if (name !== undefined) {
    tests.push((device) => namesOf(device).includes(name));
  }
  if (namePrefix !== undefined) {
    demand(namePrefix !== '', 'namePrefix is empty.');
    tests.push((device) => namesOf(device).some((known) => known?.startsWith(namePrefix)));
  }
  for (const part of manufacturerData ? nonEmpty(manufacturerData, 'manufacturerData') : []) {
    const company = part.companyIdentifier;
    demand(Number.isInteger(company) && company >= 0 && company <= 0xffff, 'companyIdentifier must be 0 to 0xffff.');
    const fits = dataTestOf(part);
    tests.push((device) => fits(device.advertisement?.manufacturerData[company.toString(16).padStart(4, '0')]));
  }
  for (const part of serviceData ? nonEmpty(serviceData, 'serviceData') : []) {
    const uuid = BluetoothUUID.getService(part.service);
    const fits = dataTestOf(part);
    tests.push((device) =>
      Object.entries(device.advertisement?.serviceData ?? {}).some(([key, hex]) => longUuid(key) === uuid && fits(hex)),
    );
  }
  demand(tests.length > 0, 'A filter must restrict the devices in some way.');
  return (device) => tests.every((test) => test(device));
}

/**
 * @param {DataFilter} filter
 * @returns {(hex: string | undefined) => boolean}
 */
function dataTestOf({ dataPrefix, mask }) {
  const prefix = dataPrefix ? bytesOf(dataPrefix).slice() : new Uint8Array();
  const bits = mask ? bytesOf(mask).slice() : prefix.map(() => 0xff);
  demand(!dataPrefix || prefix.length > 0, 'dataPrefix is empty.');
  demand(bits.length === prefix.length, 'mask must be as long as dataPrefix.');
  return (hex) => {
    const data = hex === undefined ? null : fromHex(hex);
    return !!data && data.length >= prefix.length && prefix.every((byte, i) => ((byte ^ data[i]) & bits[i]) === 0);
  };
}

/**
 * @template T
 * @param {T[]} list
 * @param {string} name
 */
function nonEmpty(list, name) {
  demand(list.length > 0, `${name} is empty.`);
  return Array.from(list);
}

/**
 * @param {boolean} condition
 * @param {string} otherwise
 */
function demand(condition, otherwise) {
  if (!condition) {
    throw new TypeError(otherwise);
  }
}
