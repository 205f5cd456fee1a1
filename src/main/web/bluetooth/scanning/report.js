import { fromHex } from '../../client/bytes.js';
import { longUuid } from '../uuid.js';

/** @import {Advertisement} from '../../client/types.js' */

/**
 * @typedef {object} Report An advertisement in the standard's terms.
 * @property {string} address
 * @property {?string} name
 * @property {?number} rssi
 * @property {?number} txPower
 * @property {string[]} uuids
 * @property {Map<number, Uint8Array>} manufacturerData
 * @property {Map<string, Uint8Array>} serviceData
 */

/**
 * @param {string} address
 * @param {Partial<Advertisement>} advertisement
 * @returns {Report}
 */
export function reportOf(address, { name, rssi, txPower, serviceUuids, manufacturerData, serviceData }) {
  return {
    address,
    name: name ?? null,
    rssi: rssi ?? null,
    txPower: txPower ?? null,
    uuids: serviceUuids?.map(longUuid) ?? [],
    manufacturerData: dataOf(manufacturerData, (company) => parseInt(company, 16)),
    serviceData: dataOf(serviceData, longUuid),
  };
}

/**
 * Leaves only what the page has asked for in requestDevice.
 * @param {Report} report
 * @param {{services: string[], companies: number[]}} allowed
 * @returns {Report}
 */
export function restrict(report, { services, companies }) {
  return {
    ...report,
    uuids: report.uuids.filter((uuid) => services.includes(uuid)),
    manufacturerData: new Map([...report.manufacturerData].filter(([company]) => companies.includes(company))),
    serviceData: new Map([...report.serviceData].filter(([uuid]) => services.includes(uuid))),
  };
}

/**
 * @template Key
 * @param {Record<string, string> | undefined} hexByKey
 * @param {(key: string) => Key} keyOf
 */
function dataOf(hexByKey, keyOf) {
  return new Map(Object.entries(hexByKey ?? {}).map(([key, hex]) => [keyOf(key), fromHex(hex)]));
}
