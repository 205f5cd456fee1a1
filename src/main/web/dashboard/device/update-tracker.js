import { GatewayError } from '../../client/error.js';
import { gateway } from '../common/session.js';
import { store } from '../common/store.js';

/** @import {FirmwareUpdate, GatewayEvent} from '../../client/types.js' */

/** No event tells of an update that has ended with its gateway. */
const SILENCE_MS = 3000;

/** @param {?FirmwareUpdate} update */
export function isRunning(update) {
  return update !== null && update.state !== 'done' && update.state !== 'failed';
}

/** A device's last firmware update, kept current by events. It never connects to the device. */
export class UpdateTracker {
  /** @type {?FirmwareUpdate} */
  update = null;
  /** Whether the token lacks the scope admin. */
  forbidden = false;
  #address;
  #onChange;
  #changes = 0;
  #closed = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * @param {string} address
   * @param {() => void} onChange
   */
  constructor(address, onChange) {
    this.#address = address;
    this.#onChange = onChange;
    store.firmwareListeners.add(this.#happened);
  }

  close() {
    this.#closed = true;
    clearTimeout(this.#timer);
    store.firmwareListeners.delete(this.#happened);
  }

  async refresh() {
    const changes = this.#changes;
    /** @type {?FirmwareUpdate} */
    let answer = null;
    try {
      answer = await gateway.request('GET', `/devices/${this.#address}/firmware/update`);
      this.forbidden = false;
    } catch (error) {
      if (!(error instanceof GatewayError)) {
        throw error;
      }
      if (error.code !== 'not-found' && error.code !== 'forbidden') {
        this.#refreshSoon(error.transient || isRunning(this.update));
        return;
      }
      this.forbidden = error.code === 'forbidden';
    }
    if (this.forbidden) {
      this.#onChange();
    } else if (changes === this.#changes || (answer?.id === this.update?.id && !isRunning(answer))) {
      // Any other answer has been overtaken by an event.
      this.#take(answer);
    }
  }

  /** @param {FirmwareUpdate} update as the gateway has accepted it. Its events may have come first. */
  started(update) {
    if (update.id !== this.update?.id) {
      this.#take(update);
    }
  }

  /** @param {GatewayEvent} event */
  #happened = (event) => {
    if (event.type === 'gap' && this.forbidden) {
      // Its end may be in the gap, and this token cannot ask.
      this.#take(null);
    } else if (event.type !== 'firmware') {
      this.refresh();
    } else if (event.device === this.#address) {
      const known = event.update === this.update?.id ? this.update : null;
      if (known && !isRunning(known)) {
        return;
      }
      const { update: id, state, bytesSent, bytesTotal, problem } = event;
      this.#take({ ...known, id, state, bytesSent, bytesTotal, problem });
      if (!this.forbidden && (!known || !isRunning(this.update))) {
        // Events lack the protocol and the detail.
        this.refresh();
      }
    }
  };

  /** @param {?FirmwareUpdate} update */
  #take(update) {
    if (!this.#closed) {
      this.#changes++;
      this.update = update;
      this.#refreshSoon(isRunning(update) && !this.forbidden);
      this.#onChange();
    }
  }

  /** @param {boolean} wanted */
  #refreshSoon(wanted) {
    clearTimeout(this.#timer);
    if (wanted && !this.#closed) {
      this.#timer = setTimeout(() => this.refresh(), SILENCE_MS);
    }
  }
}
