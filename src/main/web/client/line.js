import { backoff } from './backoff.js';
import { GatewayError } from './error.js';
import { RpcSocket } from './rpc-socket.js';
import { Subscription } from './subscription.js';

/** @import {GatewayEvent} from './types.js' */

/** @typedef {'idle' | 'connecting' | 'open' | 'offline' | 'unauthenticated' | 'forbidden'} LineState */

/**
 * @typedef {object} PlainRequests
 * @property {() => boolean} needsTicket
 * @property {() => Promise<string>} fetchTicket
 * @property {() => Promise<unknown>} probe asks for `/ws` with no upgrade
 */

/** One socket after another: opened when a call needs it, and again while there are subscriptions. */
export class Line {
  /** @type {LineState} */
  state = 'idle';
  /** @type {?GatewayError} Why the last attempt to open a socket failed, until one is open. */
  failure = null;
  #url;
  #http;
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
   * @param {PlainRequests} http
   * @param {() => void} onChange
   */
  constructor(url, http, onChange) {
    this.#url = url;
    this.#http = http;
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
    try {
      const socket = await this.#handshake(this.#http.needsTicket() ? await this.#http.fetchTicket() : null);
      if (socket) {
        return socket;
      }
      // A browser does not say why an upgrade failed. A plain request does.
      const ticket = await this.#http.fetchTicket();
      // The gateway answers, but may have come back only just now.
      return (await this.#handshake(this.#http.needsTicket() ? ticket : null)) ?? (await this.#explainRefusal());
    } catch (error) {
      throw error instanceof GatewayError && error.offline ? GatewayError.unreachable('not-sent') : error;
    }
  }

  /** @returns {Promise<never>} */
  async #explainRefusal() {
    /** @type {?GatewayError} */
    const answer = await this.#http.probe().then(
      () => null,
      (error) => error,
    );
    if (answer?.offline) {
      throw answer;
    }
    throw GatewayError.socketRefused(answer?.code === 'limit-reached' ? answer.message : undefined);
  }

  /**
   * @param {?string} ticket
   * @returns {Promise<?RpcSocket>}
   */
  #handshake(ticket) {
    const url = new URL(this.#url);
    if (ticket) {
      url.searchParams.set('ticket', ticket);
    }
    return new Promise((resolve) => {
      let hasOpened = false;
      const opened = () => {
        hasOpened = true;
        this.#failures = 0;
        this.failure = null;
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
    this.failure = error ?? null;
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
