import { gateway } from '../common/session.js';
import { store } from '../common/store.js';
import { send } from '../common/widgets.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {GatewayEvent} from '../../client/types.js' */
/** @import {Peripheral} from './types.js' */

const REFRESH_GAP_MS = 200;
/** No event tells of a new broadcast, or of a characteristic that has been handed back. */
const POLL_MS = 3000;
/** These actions leave a peripheral's listing as it is, and may come in floods. */
const TRAFFIC = ['read', 'write', 'confirmed', 'truncated', 'unanswered'];

/** The hosted peripherals, kept current until it is closed. */
export class Hosted {
  /** @type {Peripheral[] | undefined} */
  peripherals;
  /** @type {unknown} Why the last attempt to list them failed. */
  problem;
  #onChange;
  #onEvent;
  /** @type {Subscription | undefined} */
  #events;
  #closed = false;
  #stale = false;
  #wake = () => {};

  /**
   * @param {() => void} onChange
   * @param {(event: GatewayEvent) => void} onEvent hears the peripherals' events, and the gaps in them
   */
  constructor(onChange, onEvent) {
    this.#onChange = onChange;
    this.#onEvent = onEvent;
    this.#run();
  }

  refresh() {
    this.#stale = true;
    this.#wake();
  }

  close() {
    this.#closed = true;
    this.#wake();
  }

  async #run() {
    while (!this.#closed) {
      this.#stale = false;
      await this.#load();
      await new Promise((resolve) => setTimeout(resolve, REFRESH_GAP_MS));
      if (!this.#stale && !this.#closed) {
        await new Promise((resolve) => setTimeout((this.#wake = () => resolve(null)), POLL_MS));
      }
    }
    this.#events?.close();
  }

  async #load() {
    try {
      this.#events ??= await gateway.subscribe('/events', (event) => this.#happened(event), { type: ['peripheral'] });
      this.peripherals = await send({ path: '/peripherals' });
      this.problem = undefined;
    } catch (error) {
      this.problem = error;
    }
    if (!this.#closed) {
      this.#onChange();
    }
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type === 'problem' && event.fatal) {
      this.#events = undefined;
    }
    // In a fleet the stream has the other gateways' peripherals too, whose names may be the same.
    if (event.gateway && event.gateway !== store.gateways.find(({ self }) => self)?.name) {
      return;
    }
    this.#onEvent(event);
    if (event.type !== 'peripheral' || !TRAFFIC.includes(event.action)) {
      this.refresh();
    }
  }
}
