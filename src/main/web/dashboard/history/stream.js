import { gateway } from '../common/session.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {GatewayEvent} from '../../client/types.js' */

/** A subscription that is switched on and off, also while it is still opening. A fatal problem switches it off. */
export class Stream {
  #listener;
  #onSwitch;
  /** @type {?Promise<Subscription>} */
  #opening = null;

  /**
   * @param {(event: GatewayEvent) => void} listener
   * @param {() => void} [onSwitch]
   */
  constructor(listener, onSwitch) {
    this.#listener = listener;
    this.#onSwitch = onSwitch;
  }

  get isOn() {
    return this.#opening !== null;
  }

  /**
   * If it is on already, this only waits for it.
   * @param {string} path
   * @param {Record<string, unknown>} options
   * @returns {Promise<boolean>} false if it has been switched off meanwhile
   */
  async open(path, options) {
    const opening = this.#opening ?? this.#subscribe(path, options);
    try {
      await opening;
      return this.#opening === opening;
    } catch (error) {
      if (this.#opening !== opening) {
        return false;
      }
      this.close();
      throw error;
    }
  }

  close() {
    const opening = this.#opening;
    if (opening) {
      opening.then(
        (subscription) => subscription.close(),
        () => {},
      );
      this.#opening = null;
      this.#onSwitch?.();
    }
  }

  /**
   * @param {string} path
   * @param {Record<string, unknown>} options
   */
  #subscribe(path, options) {
    const hear = (/** @type {GatewayEvent} */ event) => {
      if (this.#opening === opening) {
        this.#listener(event);
        if (event.type === 'problem' && event.fatal) {
          this.close();
        }
      }
    };
    const opening = gateway.subscribe(path, hear, options);
    this.#opening = opening;
    this.#onSwitch?.();
    return opening;
  }
}
