import { scanError } from '../errors.js';
import { reportOf } from './report.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {GatewayEvent} from '../../client/types.js' */
/** @import {Session} from '../session.js' */
/** @import {Report} from './report.js' */

/** The stream of advertisements behind one scan or watch. It outlasts an outage of the gateway. */
export class Feed {
  #onReport;
  #onClose;
  /** @type {?Subscription} */
  #subscription = null;
  #closed = false;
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
      this.#closed = true;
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
    this.#subscription = await session.gateway.subscribe('/advertisements', (event) => this.#handle(event), filter);
    if (this.#closed) {
      this.#subscription.close();
    }
  }

  /** @param {GatewayEvent} event */
  #handle(event) {
    if (event.type === 'advertisement' && this.active) {
      this.#onReport(reportOf(event.device, event));
    } else if (event.type === 'problem' && event.fatal) {
      // The standard has no event for this.
      console.error(`The gateway has ended a scan. ${event.detail}`);
      this.close();
    }
  }
}
