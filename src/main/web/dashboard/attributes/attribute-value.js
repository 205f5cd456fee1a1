import { GatewayError } from '../../client/error.js';
import { gateway, recall, remember } from '../common/session.js';
import { store } from '../common/store.js';
import { Notice } from '../common/widgets.js';
import { explain, NEEDS_PAIRING } from '../common/words.js';
import { Recorder } from '../history/recorder.js';
import { Stream } from '../history/stream.js';
import { decodeAs } from './number-formats.js';

/** @import {Attribute, GatewayEvent, ReadOptions, Value} from '../../client/types.js' */

/**
 * One attribute's latest value, subscription and log, which its row and its panel share. It fires `change`.
 * Each call carries the layout, so none can reach another attribute.
 */
export class AttributeValue extends EventTarget {
  /** Tells of a read or a subscription that has failed. */
  notice = new Notice();
  /** Whether the attribute has been written since its latest value came. */
  isOutdated = false;
  /** Whether a read has been refused for want of pairing. The tab remembers it, as each refusal costs the link. */
  needsPairing = false;
  #pairingKey;
  /** @type {?Value} */
  #latest = null;
  #format = '';
  #stream = new Stream(
    (event) => this.#happened(event),
    () => {
      this.#changed();
      store.changed();
    },
  );

  /**
   * @param {Attribute & {properties: string[], units?: Record<string, string>}} attribute
   * @param {string} layout
   */
  constructor(attribute, layout) {
    super();
    this.attribute = attribute;
    this.layout = layout;
    this.recorder = new Recorder(
      attribute.path,
      () => attribute.units,
      () => this.#changed(),
    );
    this.#pairingKey = `gattway.needs-pairing ${layout} ${attribute.path}`;
    if (recall('sessionStorage', this.#pairingKey)) {
      this.#demandPairing();
    }
  }

  /** @returns {?Value} with its meaning in the chosen format */
  get latest() {
    const value = this.#latest;
    return value && this.#format
      ? { path: value.path, at: value.at, hex: value.hex, ...decodeAs(this.#format, value.hex) }
      : value;
  }

  get isSubscribed() {
    return this.#stream.isOn;
  }

  /** @param {string} format one of NUMBER_FORMATS, or empty for the gateway's decoding */
  showAs(format) {
    this.#format = format;
    this.#changed();
  }

  /**
   * Reads and logs the value.
   * @param {ReadOptions} [options]
   */
  async read(options) {
    await this.peek(options);
    this.#log('read');
  }

  /**
   * Reads the value, and leaves the log to what the user has asked for.
   * @param {ReadOptions} [options]
   */
  async peek(options) {
    try {
      this.#take(await gateway.read(this.attribute.path, { ...options, layout: this.layout }));
    } catch (error) {
      if (error instanceof GatewayError && error.code === 'pairing-required') {
        this.#demandPairing();
      }
      throw error;
    }
    this.forgetPairingDemand();
    this.notice.show('');
    this.#changed();
  }

  /**
   * Runs a write. A device need not read back what was written, so no new value is assumed.
   * @template T
   * @param {string} what for the log
   * @param {() => Promise<T>} write
   */
  async write(what, write) {
    const written = this.expectWrite();
    const at = new Date().toISOString();
    const result = await write();
    written();
    this.recorder.add({ at, type: 'write', note: what });
    return result;
  }

  /** Gives what to call after a write that is about to begin. A value that comes meanwhile counts as current. */
  expectWrite() {
    const before = this.#latest;
    return () => {
      this.isOutdated = before !== null && this.#latest === before;
      this.#changed();
    };
  }

  async toggleSubscription() {
    if (this.isSubscribed) {
      this.unsubscribe();
      return;
    }
    this.notice.show('');
    await this.#stream
      .open(this.attribute.path, { layout: this.layout })
      .catch((error) => this.notice.show(explain(error), 'bad'));
  }

  unsubscribe() {
    if (this.isSubscribed) {
      this.#stream.close();
      this.recorder.add({ at: new Date().toISOString(), type: 'unsubscribed', breaks: true });
    }
  }

  forgetPairingDemand() {
    if (this.needsPairing) {
      this.needsPairing = false;
      remember('sessionStorage', this.#pairingKey, undefined);
      this.notice.show('');
    }
  }

  close() {
    this.#stream.close();
    this.recorder.close();
  }

  #demandPairing() {
    this.needsPairing = true;
    remember('sessionStorage', this.#pairingKey, 'true');
    this.notice.show(NEEDS_PAIRING, 'bad');
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type === 'notification') {
      // The recorder fires `change`, at a pace that the page can bear.
      this.#take(event);
      this.#log(event.type);
      return;
    }
    this.recorder.interrupt(event);
    if (event.type === 'subscribed') {
      this.notice.show('');
    } else if (event.type === 'problem') {
      this.notice.show(event.detail, 'bad');
    }
  }

  /** @param {Value} value */
  #take(value) {
    this.#latest = value;
    this.isOutdated = false;
  }

  /** @param {string} type */
  #log(type) {
    const { at, hex, decoded, decodeError } = /** @type {Value} */ (this.latest);
    this.recorder.add({ at, type, hex, decoded, note: decodeError });
  }

  #changed() {
    this.dispatchEvent(new Event('change'));
  }
}
