import { optional } from '../idl/conversions.js';
import { SERVICE_EVENTS, setParent } from '../idl/events.js';
import { defineInterface, INTERNAL, requireInternal } from '../idl/interfaces.js';
import { BluetoothUUID } from '../uuid.js';
import { BluetoothRemoteGATTCharacteristic } from './characteristic.js';
import { select } from './handle.js';

/** @import {Service} from '../../client/types.js' */
/** @import {BluetoothDevice} from '../device.js' */
/** @import {UuidName} from '../uuid.js' */
/** @import {Handle} from './handle.js' */

export class BluetoothRemoteGATTService extends EventTarget {
  #device;
  #handle;
  #isPrimary;
  #characteristics;
  #findIncluded;

  /**
   * @param {symbol} key
   * @param {BluetoothDevice} device
   * @param {Handle} handle
   * @param {Service} attribute
   * @param {(uuid?: string) => BluetoothRemoteGATTService[]} findIncluded
   */
  constructor(key, device, handle, attribute, findIncluded) {
    requireInternal(key);
    super();
    setParent(this, device);
    this.#device = device;
    this.#handle = handle;
    this.#isPrimary = attribute.primary;
    this.#findIncluded = findIncluded;
    this.#characteristics = attribute.characteristics.map(
      (each) => new BluetoothRemoteGATTCharacteristic(INTERNAL, this, handle.to(each), each),
    );
  }

  get device() {
    return this.#device;
  }

  get uuid() {
    return this.#handle.uuid;
  }

  get isPrimary() {
    return this.#isPrimary;
  }

  /** @param {UuidName} name */
  async getCharacteristic(name) {
    return this.#characteristicsWith(BluetoothUUID.getCharacteristic(name))[0];
  }

  /** @param {UuidName} [name] */
  async getCharacteristics(name = undefined) {
    return this.#characteristicsWith(optional(name, BluetoothUUID.getCharacteristic));
  }

  /** @param {UuidName} name */
  async getIncludedService(name) {
    return this.#includedWith(BluetoothUUID.getService(name))[0];
  }

  /** @param {UuidName} [name] */
  async getIncludedServices(name = undefined) {
    return this.#includedWith(optional(name, BluetoothUUID.getService));
  }

  /** @param {string} [uuid] */
  #characteristicsWith(uuid) {
    this.#handle.requireCurrent();
    return select(this.#characteristics, uuid, 'characteristic');
  }

  /** @param {string} [uuid] */
  #includedWith(uuid) {
    this.#handle.requireCurrent();
    return this.#findIncluded(uuid);
  }
}
defineInterface(BluetoothRemoteGATTService, { events: SERVICE_EVENTS });
