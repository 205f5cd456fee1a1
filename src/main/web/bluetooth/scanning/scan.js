// What requestLEScan gives to a page: the scan, and its filters to look at.
import { parseCompany, parseDataFilter, parseFilter } from '../filters.js';
import { demand, dictionary } from '../idl/conversions.js';
import { defineInterface, defineMaplike, requireInternal, setEntries } from '../idl/interfaces.js';
import { BluetoothUUID } from '../uuid.js';

/** @import {ScanRequest} from '../options.js' */
/** @import {Feed} from './feed.js' */

export class BluetoothLEScan {
  #request;
  #filters;
  #feed;

  /**
   * @param {symbol} key
   * @param {ScanRequest} request
   * @param {Feed} feed
   */
  constructor(key, request, feed) {
    requireInternal(key);
    this.#request = request;
    this.#filters = Object.freeze(request.filters.map((filter) => new BluetoothLEScanFilter(filter)));
    this.#feed = feed;
  }

  get filters() {
    return this.#filters;
  }

  get keepRepeatedDevices() {
    return this.#request.keepRepeatedDevices;
  }

  get acceptAllAdvertisements() {
    return this.#request.acceptAllAdvertisements;
  }

  get active() {
    return this.#feed.active;
  }

  stop() {
    this.#feed.close();
  }
}
defineInterface(BluetoothLEScan);

export class BluetoothLEScanFilter {
  #fields;

  /** @param {unknown} [init] */
  constructor(init = {}) {
    const {
      name = null,
      namePrefix = null,
      services = [],
      manufacturerData = [],
      serviceData = [],
    } = parseFilter(init);
    const byCompany = Object.fromEntries(manufacturerData.map((part) => [part.companyIdentifier, part]));
    const byService = Object.fromEntries(serviceData.map((part) => [part.service, part]));
    this.#fields = {
      name,
      namePrefix,
      services: Object.freeze(services),
      manufacturerData: new BluetoothManufacturerDataFilter(byCompany),
      serviceData: new BluetoothServiceDataFilter(byService),
    };
  }

  get name() {
    return this.#fields.name;
  }

  get namePrefix() {
    return this.#fields.namePrefix;
  }

  get services() {
    return this.#fields.services;
  }

  get manufacturerData() {
    return this.#fields.manufacturerData;
  }

  get serviceData() {
    return this.#fields.serviceData;
  }
}
defineInterface(BluetoothLEScanFilter, { constructible: true });

export class BluetoothDataFilter {
  #dataPrefix;
  #mask;

  /** @param {unknown} [init] */
  constructor(init = {}) {
    const { dataPrefix, mask } = parseDataFilter(init);
    this.#dataPrefix = dataPrefix?.buffer ?? new ArrayBuffer(0);
    this.#mask = mask?.buffer ?? new ArrayBuffer(0);
  }

  get dataPrefix() {
    return this.#dataPrefix;
  }

  get mask() {
    return this.#mask;
  }
}
defineInterface(BluetoothDataFilter, { constructible: true });

export class BluetoothManufacturerDataFilter {
  /** @param {unknown} [init] data filters by company */
  constructor(init = {}) {
    setEntries(this, dataFilters(init, parseCompany));
  }
}
defineMaplike(BluetoothManufacturerDataFilter);
defineInterface(BluetoothManufacturerDataFilter, { constructible: true });

export class BluetoothServiceDataFilter {
  /** @param {unknown} [init] data filters by service */
  constructor(init = {}) {
    // An object's keys are strings, also those that the page wrote as numbers.
    const uuidOf = (/** @type {string} */ key) => BluetoothUUID.getService(/^\d+$/.test(key) ? Number(key) : key);
    setEntries(this, dataFilters(init, uuidOf));
  }
}
defineMaplike(BluetoothServiceDataFilter);
defineInterface(BluetoothServiceDataFilter, { constructible: true });

/**
 * @param {unknown} init
 * @param {(key: string) => unknown} keyOf
 * @returns {[unknown, BluetoothDataFilter][]}
 */
function dataFilters(init, keyOf) {
  demand(init !== null, 'init must be an object.');
  return Object.entries(dictionary(init, 'init')).map(([key, part]) => [keyOf(key), new BluetoothDataFilter(part)]);
}
