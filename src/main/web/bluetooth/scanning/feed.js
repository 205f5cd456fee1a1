import { isRefused, scanError } from '../errors.js';
import { reportOf } from './report.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {GatewayEvent} from '../../client/types.js' */
/** @import {Session} from '../session.js' */
/** @import {Report} from './report.js' */

/** The stream of advertisements behind one scan or watch. It outlasts an outage, and a change of the token. */
export class Feed {
  #onReport;
  #onClose;
  /** @type {?Subscription} */
  #subscription = null;
  #closing = new AbortController();
  /** @type {(error: unknown) => void} */
  #abandon = () => {};

  /**
   * @param {(report: Report) => void} onReport
   * @param {() => void} onClose
   */
  constructor(onReport, onClose) {
    this.#onReport = onReport;
    this.#onClose = onClose;
  }

  get #closed() {
    return this.#closing.signal.aborted;
  }

  get active() {
    return this.#subscription !== null && !this.#closed;
  }

  /**
   * @param {Session} session
   * @param {{device?: string}} filter
   * @returns {Promise<void>} fails with an AbortError if the feed is closed first
   */
  open(session, filter) {
    return new Promise((resolve, reject) => {
      this.#abandon = reject;
      this.#subscribe(session, filter).then(resolve, (error) => {
        reject(scanError(error));
        this.close();
      });
    });
  }

  close() {
    this.#subscription?.close();
    if (!this.#closed) {
      this.#closing.abort();
      this.#abandon(new DOMException('The watch was cancelled.', 'AbortError'));
      this.#onClose();
    }
  }

  /**
   * @param {Session} session
   * @param {{device?: string}} filter
   */
  async #subscribe(session, filter) {
    await session.requireAccess();
    // The user may have been asked for a long time.
    if (this.#closed) {
      return;
    }
    const { gateway } = session;
    this.#subscription = await gateway.subscribe('/advertisements', (event) => this.#handle(event), filter);
    if (this.#closed) {
      return this.#subscription.close();
    }
    const askIfRefused = () => {
      if (isRefused(gateway)) {
        gateway.removeEventListener('statechange', askIfRefused);
        this.#subscription?.close();
        this.#subscribe(session, filter).catch((error) => this.#fail(error.message));
      }
    };
    gateway.addEventListener('statechange', askIfRefused, { signal: this.#closing.signal });
  }

  /** @param {GatewayEvent} event */
  #handle(event) {
    if (event.type === 'advertisement' && this.active) {
      this.#onReport(reportOf(event.device, event));
    } else if (event.type === 'problem' && event.fatal) {
      this.#fail(event.detail);
    }
  }

  /** @param {string} reason */
  #fail(reason) {
    // The standard has no event for this.
    console.error(`The gateway has ended a scan. ${reason}`);
    this.close();
  }
}
