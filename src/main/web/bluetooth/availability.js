import { backoff } from '../client/backoff.js';
import { GatewayError } from '../client/error.js';
import { demand, dictionary } from './idl/conversions.js';
import { defineInterface } from './idl/interfaces.js';

/** @import {Gateway} from '../client/gateway.js' */

export class ValueEvent extends Event {
  #value;

  /**
   * @param {string} type
   * @param {EventInit & {value?: unknown}} [init]
   */
  constructor(type, init = {}) {
    demand(arguments.length > 0, 'An event needs a type.');
    super(type, init);
    this.#value = dictionary(init, 'init').value ?? null;
  }

  get value() {
    return this.#value;
  }
}
defineInterface(ValueEvent, { constructible: true });

/** Whether the gateway answers and has an adapter. Following that takes a socket, so it starts when a page first asks. */
export class Availability {
  #gateway;
  #onChange;
  /** @type {Promise<?boolean>} */
  #latest = Promise.resolve(null);
  #following = false;

  /**
   * @param {Gateway} gateway
   * @param {(available: boolean) => void} onChange
   */
  constructor(gateway, onChange) {
    this.#gateway = gateway;
    this.#onChange = onChange;
  }

  get() {
    this.#gateway.addEventListener('statechange', this.#onStateChange);
    this.#startFollowing();
    return this.#check();
  }

  #onStateChange = () => {
    // The stream may have been refused for want of a token, which the user has now given.
    if (this.#gateway.state === 'open') {
      this.#startFollowing();
    }
    this.#check();
  };

  #startFollowing() {
    if (!this.#following) {
      this.#following = true;
      this.#follow();
    }
  }

  /** One check runs after another, so that a slow answer cannot undo a newer one. */
  #check = () =>
    (this.#latest = this.#latest.then(async (before) => {
      const available = await hasAdapter(this.#gateway);
      if (before !== null && available !== before) {
        this.#onChange(available);
      }
      return available;
    }));

  async #follow(failures = 0) {
    try {
      await this.#gateway.subscribe('/events', this.#check, { type: 'adapter' });
    } catch (error) {
      if (error instanceof GatewayError && error.transient) {
        setTimeout(() => this.#follow(failures + 1), backoff(failures));
      } else {
        this.#following = false;
      }
    }
  }
}

/** @param {Gateway} gateway */
async function hasAdapter(gateway) {
  try {
    return (
      (await gateway.adapters()).length > 0 ||
      (await gateway.gateways()).some(({ state, adapters }) => state === 'online' && adapters.length > 0)
    );
  } catch (error) {
    // The user will be asked for a token.
    return error instanceof GatewayError && error.code === 'unauthenticated';
  }
}
