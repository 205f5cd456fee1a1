import { optional } from '../idl/conversions.js';
import { bubble, CHARACTERISTIC_EVENTS, setParent } from '../idl/events.js';
import { defineInterface, INTERNAL, requireInternal } from '../idl/interfaces.js';
import { BluetoothUUID } from '../uuid.js';
import { BluetoothRemoteGATTDescriptor } from './descriptor.js';
import { select } from './handle.js';
import { BluetoothCharacteristicProperties } from './properties.js';

/** @import {Characteristic} from '../../client/types.js' */
/** @import {UuidName} from '../uuid.js' */
/** @import {Handle} from './handle.js' */
/** @import {BluetoothRemoteGATTService} from './service.js' */

export class BluetoothRemoteGATTCharacteristic extends EventTarget {
  #service;
  #handle;
  #properties;
  #descriptors;
  /** @type {?DataView} */
  #value = null;
  /** @type {?Promise<() => void>} */
  #notifying = null;

  /**
   * @param {symbol} key
   * @param {BluetoothRemoteGATTService} service
   * @param {Handle} handle
   * @param {Characteristic} attribute
   */
  constructor(key, service, handle, attribute) {
    requireInternal(key);
    super();
    setParent(this, service);
    this.#service = service;
    this.#handle = handle;
    this.#properties = new BluetoothCharacteristicProperties(INTERNAL, attribute.properties);
    this.#descriptors = attribute.descriptors.map(
      (each) => new BluetoothRemoteGATTDescriptor(INTERNAL, this, handle.to(each)),
    );
  }

  get service() {
    return this.#service;
  }

  get uuid() {
    return this.#handle.uuid;
  }

  get properties() {
    return this.#properties;
  }

  get value() {
    return this.#value;
  }

  /** @param {UuidName} name */
  async getDescriptor(name) {
    return this.#descriptorsWith(BluetoothUUID.getDescriptor(name))[0];
  }

  /** @param {UuidName} [name] */
  async getDescriptors(name = undefined) {
    return this.#descriptorsWith(optional(name, BluetoothUUID.getDescriptor));
  }

  async readValue() {
    const value = await this.#handle.read();
    this.#changed(value);
    return value;
  }

  /** @param {BufferSource} value */
  async writeValue(value) {
    this.#value = await this.#handle.write(value);
  }

  /** @param {BufferSource} value */
  async writeValueWithResponse(value) {
    this.#value = await this.#handle.write(value, 'request');
  }

  /** @param {BufferSource} value */
  async writeValueWithoutResponse(value) {
    this.#value = await this.#handle.write(value, 'command');
  }

  async startNotifications() {
    this.#handle.requireCurrent();
    const starting = (this.#notifying ??= this.#handle.subscribe((value) => this.#changed(value)));
    try {
      await starting;
    } catch (error) {
      this.#notifying = this.#notifying === starting ? null : this.#notifying;
      throw error;
    }
    return this;
  }

  async stopNotifications() {
    this.#handle.requireSameLink();
    const notifying = this.#notifying;
    this.#notifying = null;
    (await notifying?.catch(() => null))?.();
    return this;
  }

  /** @param {string} [uuid] */
  #descriptorsWith(uuid) {
    this.#handle.requireCurrent();
    return select(this.#descriptors, uuid, 'descriptor');
  }

  /** @param {DataView} value */
  #changed(value) {
    this.#value = value;
    bubble(this, new Event('characteristicvaluechanged', { bubbles: true }));
  }
}
defineInterface(BluetoothRemoteGATTCharacteristic, { events: CHARACTERISTIC_EVENTS });
