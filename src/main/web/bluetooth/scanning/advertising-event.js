import { bytesOf } from '../../client/bytes.js';
import { BluetoothDevice } from '../device.js';
import { demand, dictionary, optional, sequence, signedByte, text, unsignedShort } from '../idl/conversions.js';
import { defineInterface, defineMaplike, INTERNAL, requireInternal, setEntries } from '../idl/interfaces.js';
import { BluetoothUUID } from '../uuid.js';

/** @import {Report} from './report.js' */

export class BluetoothAdvertisingEvent extends Event {
  #fields;

  /**
   * @param {string} type
   * @param {EventInit & Record<string, unknown>} init
   */
  constructor(type, init) {
    super(type, init);
    const given = dictionary(init, 'init');
    const { device, uuids = [], manufacturerData = [], serviceData = [] } = given;
    demand(device instanceof BluetoothDevice, 'device must be a BluetoothDevice.');
    this.#fields = {
      device,
      uuids: Object.freeze(sequence(uuids, 'uuids', BluetoothUUID.getService)),
      name: optional(given.name, text) ?? null,
      appearance: optional(given.appearance, unsignedShort) ?? null,
      txPower: optional(given.txPower, signedByte) ?? null,
      rssi: optional(given.rssi, signedByte) ?? null,
      manufacturerData: new BluetoothManufacturerDataMap(INTERNAL, manufacturerData),
      serviceData: new BluetoothServiceDataMap(INTERNAL, serviceData),
    };
  }

  get device() {
    return this.#fields.device;
  }

  get uuids() {
    return this.#fields.uuids;
  }

  get name() {
    return this.#fields.name;
  }

  get appearance() {
    return this.#fields.appearance;
  }

  get txPower() {
    return this.#fields.txPower;
  }

  get rssi() {
    return this.#fields.rssi;
  }

  get manufacturerData() {
    return this.#fields.manufacturerData;
  }

  get serviceData() {
    return this.#fields.serviceData;
  }
}
defineInterface(BluetoothAdvertisingEvent, { constructible: true });

export class BluetoothManufacturerDataMap {
  /**
   * @param {symbol} key
   * @param {unknown} entries
   */
  constructor(key, entries) {
    requireInternal(key);
    setEntries(this, copyData(entries, 'manufacturerData', unsignedShort));
  }
}
defineMaplike(BluetoothManufacturerDataMap);
defineInterface(BluetoothManufacturerDataMap);

export class BluetoothServiceDataMap {
  /**
   * @param {symbol} key
   * @param {unknown} entries
   */
  constructor(key, entries) {
    requireInternal(key);
    setEntries(this, copyData(entries, 'serviceData', BluetoothUUID.getService));
  }
}
defineMaplike(BluetoothServiceDataMap);
defineInterface(BluetoothServiceDataMap);

/**
 * @param {BluetoothDevice} device
 * @param {Report} report
 */
export function advertisementReceived(device, report) {
  const known = Object.entries(report).filter(([, value]) => value !== null);
  const init = { ...Object.fromEntries(known), device, bubbles: true };
  return new BluetoothAdvertisingEvent('advertisementreceived', init);
}

/**
 * Each value gets a buffer of its own, as pages read `value.buffer` whole.
 * @param {unknown} entries
 * @param {string} name
 * @param {(key: any) => unknown} keyOf
 * @returns {[unknown, DataView][]}
 */
function copyData(entries, name, keyOf) {
  return sequence(entries, name, ([key, value]) => [keyOf(key), new DataView(bytesOf(value).slice().buffer)]);
}
