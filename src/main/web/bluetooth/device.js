import { BluetoothRemoteGATTServer } from './gatt/server.js';
import { demand, dictionary } from './idl/conversions.js';
import { DEVICE_EVENTS } from './idl/events.js';
import { defineInterface, INTERNAL, requireInternal } from './idl/interfaces.js';

/** @import {Grants} from './grants.js' */
/** @import {Scanner} from './scanning/scanner.js' */
/** @import {Session} from './session.js' */

/** @typedef {{address: string, name: ?string}} Identity */

export class BluetoothDevice extends EventTarget {
  #identity;
  #grants;
  #scanner;
  #gatt;

  /**
   * @param {symbol} key
   * @param {Readonly<Identity>} identity whose name the caller keeps up to date
   * @param {Session} session
   * @param {Grants} grants
   * @param {Scanner} scanner
   */
  constructor(key, identity, session, grants, scanner) {
    requireInternal(key);
    super();
    this.#identity = identity;
    this.#grants = grants;
    this.#scanner = scanner;
    this.#gatt = new BluetoothRemoteGATTServer(INTERNAL, this, session, grants);
  }

  get id() {
    return this.#identity.address;
  }

  get name() {
    return this.#identity.name;
  }

  get gatt() {
    return this.#gatt;
  }

  get watchingAdvertisements() {
    return this.#scanner.isWatching(this.id);
  }

  async forget() {
    this.#grants.revoke(this.id);
  }

  /** @param {{signal?: AbortSignal}} [options] */
  async watchAdvertisements(options = {}) {
    const { signal } = dictionary(options, 'options');
    demand(signal === undefined || signal instanceof AbortSignal, 'signal must be an AbortSignal.');
    const stop = () => this.#scanner.unwatch(this.id);
    if (signal?.aborted) {
      stop();
      throw new DOMException('The signal has been aborted.', 'AbortError');
    }
    signal?.addEventListener('abort', stop);
    await this.#scanner.watch(this.id);
  }
}
defineInterface(BluetoothDevice, { events: DEVICE_EVENTS });
