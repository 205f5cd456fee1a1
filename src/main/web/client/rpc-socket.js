import { GatewayError } from './error.js';
import { parse, stringify } from './json.js';

/** @import {GatewayEvent} from './types.js' */

/** A socket that has said nothing for so long is pinged, and after as long again is taken for dead. */
const SILENCE_MS = 10_000;

/** JSON-RPC on one WebSocket, from its opening to its end. */
export class RpcSocket {
  #socket;
  #onEnd;
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: GatewayError) => void}>} */
  #calls = new Map();
  /** @type {Map<string, (event: GatewayEvent) => void>} */
  #listeners = new Map();
  #lastId = 0;
  #silentRounds = 0;
  #watchdog = setInterval(() => this.#checkAlive(), SILENCE_MS);

  /**
   * @param {URL} url
   * @param {() => void} onOpen
   * @param {() => void} onEnd called once, whether it has opened or not
   */
  constructor(url, onOpen, onEnd) {
    this.#onEnd = onEnd;
    this.#socket = new WebSocket(url);
    this.#socket.onopen = onOpen;
    this.#socket.onclose = () => this.close();
    this.#socket.onmessage = (message) => this.#receive(parse(message.data));
  }

  /**
   * @param {string} method
   * @param {object} params
   * @returns {Promise<any>}
   */
  call(method, params) {
    return new Promise((resolve, reject) => this.#send(method, params, resolve, reject));
  }

  /**
   * @param {object} params
   * @param {(event: GatewayEvent) => void} listener
   * @returns {Promise<() => void>} ends the subscription
   */
  subscribe(params, listener) {
    return new Promise((resolve, reject) => {
      const opened = (/** @type {{subscription: string}} */ { subscription }) => {
        this.#listeners.set(subscription, listener);
        resolve(() => {
          this.#listeners.delete(subscription);
          // It fails only if the subscription has ended anyway.
          this.call('unsubscribe', { subscription }).catch(() => {});
        });
      };
      this.#send('subscribe', params, opened, reject);
    });
  }

  close() {
    if (!this.#socket.onclose) {
      return;
    }
    // A dead connection would take minutes to report its end.
    this.#socket.onopen = this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket.close();
    clearInterval(this.#watchdog);
    this.#calls.forEach((call) => call.reject(GatewayError.unreachable('unknown')));
    this.#calls.clear();
    this.#onEnd();
  }

  /**
   * @param {string} method
   * @param {object} params
   * @param {(result: any) => void} resolve
   * @param {(error: GatewayError) => void} reject
   */
  #send(method, params, resolve, reject) {
    if (this.#socket.readyState !== WebSocket.OPEN) {
      reject(GatewayError.unreachable('not-sent'));
      return;
    }
    const id = ++this.#lastId;
    this.#socket.send(stringify({ jsonrpc: '2.0', id, method, params }));
    this.#calls.set(id, { resolve, reject });
  }

  /** @param {any} message */
  #receive(message) {
    this.#silentRounds = 0;
    if (message.method === 'event') {
      const { subscription, ...event } = message.params;
      this.#listeners.get(subscription)?.(event);
      return;
    }
    // A message that could not be parsed is refused with no id. Closing fails its call, which would else wait for ever.
    if (message.id === null) {
      this.close();
      return;
    }
    const call = this.#calls.get(message.id);
    this.#calls.delete(message.id);
    if (message.error) {
      call?.reject(new GatewayError(message.error.data));
    } else {
      call?.resolve(message.result);
    }
  }

  // Rounds are counted, and not time, since a hidden tab's timers are late.
  #checkAlive() {
    this.#silentRounds++;
    if (this.#silentRounds > 2) {
      this.close();
    } else if (this.#silentRounds === 2) {
      this.call('ping', {}).catch(() => {});
    }
  }
}
