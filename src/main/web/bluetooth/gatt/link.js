import { isRefused, standardError } from '../errors.js';
import { OperationQueue } from './queue.js';

/** @import {Gateway} from '../../client/gateway.js' */
/** @import {Subscription} from '../../client/subscription.js' */
/** @import {GatewayEvent, Table} from '../../client/types.js' */

/** How long the gateway may be out of reach before the page is told that its device is gone. */
const OUTAGE_MS = 10_000;

/** These lose an operation on its way. Were those behind it sent, the device would get a series with a hole. */
const LOST_ON_THE_WAY = ['gateway-unreachable', 'queue-full', 'limit-reached'];

/**
 * One connection as a page sees it. Web Bluetooth pages have no way to learn of lost
 * notifications or a changed table, so each of those ends it too.
 */
export class Link {
  /** @type {Table} */
  table = { layout: '', services: [] };
  /** Whether it has ended without the page's asking. */
  lost = false;
  #onLost;
  /** @type {Set<Subscription>} */
  #subscriptions = new Set();
  #queue = new OperationQueue();
  #ending = new AbortController();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #outage;

  /**
   * @param {Gateway} gateway
   * @param {() => void} onLost
   */
  constructor(gateway, onLost) {
    this.gateway = gateway;
    this.#onLost = onLost;
    gateway.addEventListener('statechange', () => this.#watchOutage(), { signal: this.#ending.signal });
  }

  get ended() {
    return this.#ending.signal.aborted;
  }

  /** @param {string} address */
  async open(address) {
    await this.subscribe(`/devices/${address}`, () => {});
    this.table = await this.run(() => this.gateway.services(address));
  }

  end() {
    this.#ending.abort();
    clearTimeout(this.#outage);
    this.#subscriptions.forEach((subscription) => subscription.close());
  }

  /**
   * Waits its turn. Fails as the standard says, at the latest when the link ends.
   * @template T
   * @param {() => Promise<T>} work
   * @returns {Promise<T>}
   */
  run(work, isWrite = false) {
    return this.#queue.add(() =>
      this.#untilEnded(work).catch((error) => {
        if (LOST_ON_THE_WAY.includes(error?.code)) {
          this.#queue.failWaiting(new DOMException('Not sent, as an earlier operation was lost.', 'NetworkError'));
        }
        throw standardError(error, isWrite);
      }),
    );
  }

  /**
   * @template T
   * @param {() => Promise<T>} work
   * @returns {Promise<T>}
   */
  #untilEnded(work) {
    const { signal } = this.#ending;
    return new Promise((resolve, reject) => {
      const lost = () => reject(new DOMException('The GATT server is disconnected.', 'NetworkError'));
      if (signal.aborted) {
        return lost();
      }
      signal.addEventListener('abort', lost);
      work()
        .then(resolve, reject)
        .finally(() => signal.removeEventListener('abort', lost));
    });
  }

  /**
   * @param {string} path
   * @param {(hex: string) => void} onValue
   * @param {Record<string, unknown>} [options]
   * @returns {Promise<() => void>} ends the subscription
   */
  subscribe(path, onValue, options) {
    return this.run(async () => {
      const subscription = await this.gateway.subscribe(path, (event) => this.#handle(event, onValue), options);
      this.#subscriptions.add(subscription);
      if (this.ended) {
        subscription.close();
      }
      return () => {
        subscription.close();
        this.#subscriptions.delete(subscription);
      };
    });
  }

  /**
   * @param {GatewayEvent} event
   * @param {(hex: string) => void} onValue
   */
  #handle(event, onValue) {
    if (event.type === 'notification') {
      onValue(event.hex);
    } else if (
      (event.type === 'connection' && event.state !== 'connected') ||
      ['gap', 'problem', 'services-changed'].includes(event.type)
    ) {
      this.#lose();
    }
  }

  #watchOutage() {
    if (this.gateway.state === 'open') {
      clearTimeout(this.#outage);
      this.#outage = undefined;
    } else if (isRefused(this.gateway) && this.#subscriptions.size > 0) {
      this.#lose();
    } else {
      this.#outage ??= setTimeout(() => this.#lose(), OUTAGE_MS);
    }
  }

  #lose() {
    if (!this.ended) {
      this.lost = true;
      this.end();
      this.#onLost();
    }
  }
}
