import { backoff } from './backoff.js';
import { GatewayError } from './error.js';

/** @import {RpcSocket} from './rpc-socket.js' */
/** @import {GatewayEvent} from './types.js' */

const EVERYTHING = '/api/v1/events';

/** A stream that goes on after its last event on each new socket, until it is closed or has a fatal problem. */
export class Subscription {
  #params;
  #listener;
  #onClose;
  #closed = false;
  #unsubscribe = () => {};
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /**
   * @param {{path: string, lastEventId?: string}} params
   * @param {(event: GatewayEvent) => void} listener
   * @param {() => void} onClose
   */
  constructor(params, listener, onClose) {
    this.#params = { ...params };
    this.#listener = listener;
    this.#onClose = onClose;
  }

  /** Pass it to `subscribe` to go on from here, such as after a reload. */
  get lastEventId() {
    return this.#params.lastEventId;
  }

  close() {
    if (!this.#closed) {
      this.#closed = true;
      clearTimeout(this.#retry);
      this.#unsubscribe();
      this.#onClose();
    }
  }

  /**
   * @internal
   * @param {RpcSocket} socket
   */
  async open(socket) {
    this.#unsubscribe = await socket.subscribe(this.#params, (event) => this.#receive(event));
    if (this.#closed) {
      this.#unsubscribe();
    }
  }

  /** @internal */
  suspend() {
    clearTimeout(this.#retry);
  }

  /**
   * @internal
   * @param {RpcSocket} socket
   */
  async resume(socket, failures = 0) {
    const hasPosition = Boolean(this.lastEventId);
    try {
      await this.open(socket);
      if (!hasPosition) {
        this.#receive({ type: 'gap', at: new Date().toISOString(), reason: 'not-resumed' });
      }
    } catch (error) {
      if (!(error instanceof GatewayError)) {
        throw error;
      }
      if (error.code === 'gateway-unreachable' || this.#closed) {
        return;
      }
      const fatal = !error.transient;
      if (fatal) {
        this.close();
      } else {
        this.#retry = setTimeout(() => this.resume(socket, failures + 1), backoff(failures));
      }
      const { path } = this.#params;
      this.#tell({
        type: 'problem',
        at: new Date().toISOString(),
        path,
        code: error.code,
        detail: error.message,
        fatal,
      });
    }
  }

  /** @param {GatewayEvent} event */
  #receive(event) {
    if (this.#closed) {
      return;
    }
    this.#params.lastEventId = event.id ?? this.#params.lastEventId;
    // The stream of everything tells of other streams too.
    if (this.#params.path !== EVERYTHING) {
      if (event.type === 'subscribed') {
        // An alias might move to another device, and a short path come to mean another attribute.
        this.#params.path = event.path;
      } else if (event.type === 'problem' && event.fatal) {
        this.close();
      }
    }
    this.#tell(event);
  }

  /** @param {GatewayEvent} event */
  #tell(event) {
    try {
      this.#listener(event);
    } catch (error) {
      reportError(error);
    }
  }
}
