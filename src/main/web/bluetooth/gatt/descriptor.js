import { bytesOf } from '../../client/bytes.js';
import { defineInterface, requireInternal } from '../idl/interfaces.js';
import { longUuid } from '../uuid.js';

/** @import {BluetoothRemoteGATTCharacteristic} from './characteristic.js' */
/** @import {Handle} from './handle.js' */

const CLIENT_CONFIGURATION = longUuid('2902');

export class BluetoothRemoteGATTDescriptor {
  #characteristic;
  #handle;
  /** @type {?DataView} */
  #value = null;

  /**
   * @param {symbol} key
   * @param {BluetoothRemoteGATTCharacteristic} characteristic
   * @param {Handle} handle
   */
  constructor(key, characteristic, handle) {
    requireInternal(key);
    this.#characteristic = characteristic;
    this.#handle = handle;
  }

  get characteristic() {
    return this.#characteristic;
  }

  get uuid() {
    return this.#handle.uuid;
  }

  get value() {
    return this.#value;
  }

  async readValue() {
    return (this.#value = await this.#handle.read());
  }

  /** @param {BufferSource} value */
  async writeValue(value) {
    const bytes = bytesOf(value).slice();
    if (this.#handle.uuid === CLIENT_CONFIGURATION) {
      throw new DOMException('This descriptor cannot be written. Call startNotifications().', 'SecurityError');
    }
    this.#value = await this.#handle.write(bytes);
  }
}
defineInterface(BluetoothRemoteGATTDescriptor);
