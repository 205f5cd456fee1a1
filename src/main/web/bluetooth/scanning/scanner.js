import { matchesAny } from '../filters.js';
import { Feed } from './feed.js';
import { reportOf, restrict } from './report.js';

/** @import {Device} from '../../client/types.js' */
/** @import {Grants} from '../grants.js' */
/** @import {ScanRequest} from '../options.js' */
/** @import {Session} from '../session.js' */
/** @import {Report} from './report.js' */

/** A page's scans and watches. An advertisement that several of them match is passed on once. */
export class Scanner {
  #session;
  #grants;
  #onReport;
  /** @type {Map<Feed, ScanRequest>} */
  #scans = new Map();
  /** @type {Map<string, Feed>} */
  #watches = new Map();

  /**
   * @param {Session} session
   * @param {Grants} grants
   * @param {(report: Report) => void} onReport
   */
  constructor(session, grants, onReport) {
    this.#session = session;
    this.#grants = grants;
    this.#onReport = onReport;
  }

  /** @param {ScanRequest} request */
  async scan(request) {
    /** @type {Feed} */
    const feed = new Feed(
      (report) => this.#firstScanFor(report) === feed && this.#onReport(report),
      () => this.#scans.delete(feed),
    );
    this.#scans.set(feed, request);
    await feed.open(this.#session, {});
    return feed;
  }

  /** @param {string} address */
  isWatching(address) {
    return this.#watches.get(address)?.active ?? false;
  }

  /** @param {string} address */
  async watch(address) {
    this.#grants.require(address);
    if (this.isWatching(address)) {
      return;
    }
    if (this.#watches.has(address)) {
      throw new DOMException('An earlier call of watchAdvertisements() has not finished.', 'InvalidStateError');
    }
    const feed = new Feed(
      (report) => this.#firstScanFor(report) || this.#passOnAllowed(report),
      () => this.#watches.delete(address),
    );
    this.#watches.set(address, feed);
    await feed.open(this.#session, { device: address });
    this.#announceIfLinked(address, feed);
  }

  /** @param {string} address */
  unwatch(address) {
    this.#watches.get(address)?.close();
  }

  /** @param {Report} report */
  #firstScanFor(report) {
    for (const [feed, { acceptAllAdvertisements, filters }] of this.#scans) {
      if (feed.active && (acceptAllAdvertisements || matchesAny(filters, report))) {
        return feed;
      }
    }
    return null;
  }

  /** @param {Report} report */
  #passOnAllowed(report) {
    this.#onReport(restrict(report, this.#grants.require(report.address)));
  }

  /**
   * Pages wait for an advertisement before they connect. Most devices send none while they have a link, and the
   * gateway's link outlasts a reload. The event in its place has no signal or data, as those would be old.
   * @param {string} address
   * @param {Feed} feed
   */
  async #announceIfLinked(address, feed) {
    /** @type {?Device} */
    const device = await this.#session.gateway.request('GET', `/devices/${address}`).catch(() => null);
    if (device?.state === 'connected' && feed.active) {
      this.#passOnAllowed(reportOf(address, { name: device.name, serviceUuids: device.advertisement?.serviceUuids }));
    }
  }
}
