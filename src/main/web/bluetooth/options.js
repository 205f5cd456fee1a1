// The options of requestDevice and requestLEScan, checked as the standard does.
import { matchesAny, parseFilters } from './filters.js';
import { demand, dictionary, sequence, unsignedShort } from './idl/conversions.js';
import { reportOf } from './scanning/report.js';
import { BluetoothUUID } from './uuid.js';

/** @import {Device} from '../client/types.js' */
/** @import {Filter} from './filters.js' */

/**
 * @typedef {object} DeviceRequest
 * @property {(device: Device) => boolean} offers whether the chooser shows the device
 * @property {string[]} services those that the page may then use
 * @property {number[]} companies those whose data the page may then see in advertisements
 */
/** @typedef {{filters: Filter[], keepRepeatedDevices: boolean, acceptAllAdvertisements: boolean}} ScanRequest */

/**
 * @param {unknown} given
 * @returns {DeviceRequest}
 */
export function parseDeviceRequest(given) {
  const options = dictionary(given, 'options');
  const { optionalServices = [], optionalManufacturerData = [] } = options;
  const wanted = parseFilters(options.filters, 'filters');
  const excluded = parseFilters(options.exclusionFilters, 'exclusionFilters');
  demand(Boolean(wanted) !== Boolean(options.acceptAllDevices), 'Give either filters or acceptAllDevices.');
  demand(!excluded || Boolean(wanted), 'exclusionFilters needs filters.');
  return {
    offers: (device) => !wanted || (matches(wanted, device) && !matches(excluded ?? [], device)),
    services: [
      ...(wanted ?? []).flatMap((filter) => filter.services ?? []),
      ...sequence(optionalServices, 'optionalServices', BluetoothUUID.getService),
    ],
    companies: sequence(optionalManufacturerData, 'optionalManufacturerData', unsignedShort),
  };
}

/**
 * @param {unknown} given
 * @returns {ScanRequest}
 */
export function parseScanRequest(given) {
  const options = dictionary(given, 'options');
  const filters = parseFilters(options.filters, 'filters');
  const acceptAllAdvertisements = Boolean(options.acceptAllAdvertisements);
  demand(Boolean(filters) !== acceptAllAdvertisements, 'Give either filters or acceptAllAdvertisements.');
  return { filters: filters ?? [], keepRepeatedDevices: Boolean(options.keepRepeatedDevices), acceptAllAdvertisements };
}

/**
 * After a link, a device's name may be another than the one that it advertises.
 * @param {Filter[]} filters
 * @param {Device} device
 */
function matches(filters, device) {
  const report = reportOf(device.address, device.advertisement ?? {});
  return matchesAny(filters, report) || matchesAny(filters, { ...report, name: device.name });
}
