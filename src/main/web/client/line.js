import { backoff } from './backoff.js';
import { GatewayError } from './error.js';
import { RpcSocket } from './rpc-socket.js';
import { Subscription } from './subscription.js';

/** @import {GatewayEvent} from './types.js' */

/** @typedef {'idle' | 'connecting' | 'open' | 'offline' | 'unauthenticated' | 'forbidden'} LineState */

/** One socket after another: opened when a call needs it, and again while there are subscriptions. */
export class Line {
  /** @type {LineState} */
  state = 'idle';
  #url;
  #ticket;
  #onChange;
  /** @type {Set<Subscription>} */
  #subscriptions = new Set();
  /** @type {?Promise<RpcSocket>} */
  #socket = null;
  #failures = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /**
   * @param {URL} url of `/ws`
   * @param {{needed: () => boolean, fetch: () => Promise<string>}} ticket
   * @param {() => void} onChange
   */
  constructor(url, ticket, onChange) {
    this.#url = url;
    this.#ticket = ticket;
    this.#onChange = onChange;
  }

  /**
   * Calls are sent in order, and never twice.
   * @param {string} method
   * @param {object} params
   */
  async call(method, params) {
    return (await this.#connect()).call(method, params);
  }

  /**
   * @param {{path: string}} params
   * @param {(event: GatewayEvent) => void} listener
   */
  async subscribe(params, listener) {
    /** @type {Subscription} */
    const subscription = new Subscription(params, listener, () => this.#subscriptions.delete(subscription));
    await subscription.open(await this.#connect());
    this.#subscriptions.add(subscription);
    return subscription;
  }

  /** Ends the socket. Subscriptions go on over a new one. */
  async renew() {
    (await this.#socket?.catch(() => null))?.close();
    if (this.#subscriptions.size > 0) {
      this.#connect();
    }
  }

  close() {
    this.#subscriptions.forEach((subscription) => subscription.close());
    clearTimeout(this.#retry);
    return this.renew();
  }

  #connect() {
    if (!this.#socket) {
      clearTimeout(this.#retry);
      this.#socket = this.#open();
      this.#socket.catch((error) => this.#ended(error));
      if (this.state === 'idle') {
        this.#enter('connecting');
      }
    }
    return this.#socket;
  }

  async #open() {
    const url = new URL(this.#url);
    try {
      if (this.#ticket.needed()) {
        url.searchParams.set('ticket', await this.#ticket.fetch());
      }
      const socket = await this.#handshake(url);
      if (socket) {
        return socket;
      }
      // A browser does not say why an upgrade failed. A plain request does.
      await this.#ticket.fetch();
    } catch (error) {
      if (!(error instanceof GatewayError) || error.code !== 'gateway-unreachable') {
        throw error;
      }
    }
    throw GatewayError.unreachable('not-sent');
  }

  /**
   * @param {URL} url
   * @returns {Promise<?RpcSocket>}
   */
  #handshake(url) {
    return new Promise((resolve) => {
      let hasOpened = false;
      const opened = () => {
        hasOpened = true;
        this.#failures = 0;
        resolve(socket);
        this.#subscriptions.forEach((subscription) => subscription.resume(socket));
        this.#enter('open');
      };
      /** @type {RpcSocket} */
      const socket = new RpcSocket(url, opened, () => (hasOpened ? this.#ended() : resolve(null)));
    });
  }

  /** @param {GatewayError} [error] */
  #ended(error) {
    this.#socket = null;
    this.#subscriptions.forEach((subscription) => subscription.suspend());
    if (error?.code === 'unauthenticated' || error?.code === 'forbidden') {
      this.#enter(error.code);
    } else if (this.#subscriptions.size > 0) {
      this.#retry = setTimeout(() => this.#connect(), backoff(this.#failures++));
      this.#enter('offline');
    } else {
      this.#enter(error ? 'offline' : 'idle');
    }
  }

  /** @param {LineState} state */
  #enter(state) {
    if (state !== this.state) {
      this.state = state;
      this.#onChange();
    }
  }
}
