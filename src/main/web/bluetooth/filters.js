// The filters of requestDevice and requestLEScan: checking them as the standard does, and matching them.
import { bytesOf } from '../client/bytes.js';
import { demand, dictionary, inRange, optional, sequence, text } from './idl/conversions.js';
import { BluetoothUUID } from './uuid.js';

/** @import {Report} from './scanning/report.js' */

/** @typedef {{dataPrefix?: Uint8Array<ArrayBuffer>, mask?: Uint8Array<ArrayBuffer>}} DataFilter It has both or neither. */
/**
 * @typedef {object} Filter
 * @property {string[]} [services]
 * @property {string} [name]
 * @property {string} [namePrefix]
 * @property {(DataFilter & {companyIdentifier: number})[]} [manufacturerData]
 * @property {(DataFilter & {service: string})[]} [serviceData]
 */

const MAX_NAME_BYTES = 248;

/**
 * @param {unknown} given
 * @param {string} name of the option
 * @returns {Filter[] | undefined}
 */
export function parseFilters(given, name) {
  return nonEmptyList(given, name, parseFilter);
}

/**
 * @param {unknown} given
 * @returns {Filter} a copy, which is itself valid as a page's filter
 */
export function parseFilter(given) {
  const init = dictionary(given, 'A filter');
  const filter = {
    services: nonEmptyList(init.services, 'services', BluetoothUUID.getService),
    name: optional(init.name, parseName),
    namePrefix: optional(init.namePrefix, parseName),
    manufacturerData: nonEmptyList(init.manufacturerData, 'manufacturerData', (part) => ({
      ...parseDataFilter(part),
      companyIdentifier: parseCompany(part?.companyIdentifier),
    })),
    serviceData: nonEmptyList(init.serviceData, 'serviceData', (part) => ({
      ...parseDataFilter(part),
      service: BluetoothUUID.getService(part?.service),
    })),
  };
  const companies = filter.manufacturerData?.map((part) => part.companyIdentifier) ?? [];
  demand(new Set(companies).size === companies.length, 'manufacturerData names a company twice.');
  demand(filter.namePrefix !== '', 'namePrefix is empty.');
  const restricts = Object.values(filter).some((part) => part !== undefined);
  demand(restricts, 'A filter must restrict the devices in some way.');
  return filter;
}

/**
 * @param {unknown} given
 * @returns {DataFilter}
 */
export function parseDataFilter(given) {
  const init = dictionary(given, 'A data filter');
  const copy = (/** @type {BufferSource} */ source) => bytesOf(source).slice();
  const dataPrefix = optional(init.dataPrefix, copy);
  const mask = optional(init.mask, copy) ?? dataPrefix?.map(() => 0xff);
  demand(dataPrefix?.length !== 0, 'dataPrefix is empty.');
  demand(mask?.length === dataPrefix?.length, 'mask must be as long as dataPrefix.');
  return { dataPrefix, mask };
}

/** @param {unknown} given */
export function parseCompany(given) {
  return inRange(given, 'companyIdentifier', 0xffff);
}

/**
 * @param {Filter[]} filters
 * @param {Report} report
 */
export function matchesAny(filters, report) {
  return filters.some(
    ({ name, namePrefix, services = [], manufacturerData = [], serviceData = [] }) =>
      (name === undefined || report.name === name) &&
      (namePrefix === undefined || report.name?.startsWith(namePrefix)) &&
      services.every((uuid) => report.uuids.includes(uuid)) &&
      manufacturerData.every((part) => fits(part, report.manufacturerData.get(part.companyIdentifier))) &&
      serviceData.every((part) => fits(part, report.serviceData.get(part.service))),
  );
}

/**
 * @param {DataFilter} filter
 * @param {Uint8Array | undefined} data
 */
function fits({ dataPrefix, mask }, data) {
  if (!data || !dataPrefix || !mask) {
    return Boolean(data);
  }
  return data.length >= dataPrefix.length && dataPrefix.every((byte, i) => ((byte ^ data[i]) & mask[i]) === 0);
}

/** @param {unknown} given */
function parseName(given) {
  const name = text(given);
  demand(new TextEncoder().encode(name).length <= MAX_NAME_BYTES, `A name has at most ${MAX_NAME_BYTES} bytes.`);
  return name;
}

/**
 * @template T
 * @param {unknown} given
 * @param {string} name
 * @param {(item: any) => T} convert
 */
function nonEmptyList(given, name, convert) {
  const list = optional(given, () => sequence(given, name, convert));
  demand(list?.length !== 0, `${name} is empty.`);
  return list;
}
