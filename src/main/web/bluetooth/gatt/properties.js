import { defineInterface, requireInternal } from '../idl/interfaces.js';

export class BluetoothCharacteristicProperties {
  #names;

  /**
   * @param {symbol} key
   * @param {string[]} names as the gateway prints them
   */
  constructor(key, names) {
    requireInternal(key);
    this.#names = names;
  }

  get broadcast() {
    return this.#names.includes('broadcast');
  }

  get read() {
    return this.#names.includes('read');
  }

  get writeWithoutResponse() {
    return this.#names.includes('write-without-response');
  }

  get write() {
    return this.#names.includes('write');
  }

  get notify() {
    return this.#names.includes('notify');
  }

  get indicate() {
    return this.#names.includes('indicate');
  }

  get authenticatedSignedWrites() {
    return this.#names.includes('authenticated-signed-writes');
  }

  get reliableWrite() {
    return this.#names.includes('reliable-write');
  }

  get writableAuxiliaries() {
    return this.#names.includes('writable-auxiliaries');
  }
}
defineInterface(BluetoothCharacteristicProperties);
