import { h } from '../../client/dom.js';
import { GatewayError } from '../../client/error.js';
import { gateway } from '../common/session.js';
import { store } from '../common/store.js';
import { Notice, showFacts } from '../common/widgets.js';
import { explain, labelOf, spaced, timeOf, withUnit } from '../common/words.js';
import { Recorder } from '../history/recorder.js';
import { Stream } from '../history/stream.js';

/** @import {Advertisement, Decoded, Device, GatewayEvent} from '../../client/types.js' */

const RETRY_MS = 2000;

/**
 * What a device advertises, with a record of it from the moment that its page opened.
 * It has a stream of its own, since the store's is thinned.
 */
export class BroadcastCard {
  #device;
  /** @type {?{at: string, decoded: Decoded, advertisement: Partial<Advertisement>}} Since the stream's last break. */
  #heard = null;
  #readings = h('dl', { className: 'readings' });
  #raw = h('dl', { className: 'raw' });
  #notice = new Notice();
  #history;
  #recorder;
  #stream = new Stream((event) => this.#happened(event));
  #scanning = false;
  #closing = new AbortController();

  /** @param {Device} device */
  constructor(device) {
    this.#device = device;
    const units = () => this.#units && { ...this.#units, rssi: 'dBm' };
    this.#recorder = new Recorder(`/devices/${device.address}/advertisements`, units, () => this.#paint());
    const summary = h('summary', {}, 'Chart and log');
    this.#history = h('details', { className: 'history' }, summary, this.#recorder.element);
    const content = h('div', { className: 'stack' }, this.#readings, this.#raw, this.#notice.element, this.#history);
    const title = 'Advertising data';
    this.element = h('section', { className: 'card broadcast', ariaLabel: title }, h('h3', {}, title), content);

    const { signal } = this.#closing;
    store.addEventListener('change', () => this.#followScan(), { signal });
    // A new socket may have another token, which is allowed what the last was not.
    gateway.addEventListener('statechange', () => gateway.state === 'open' && this.#listen(), { signal });
    this.#followScan();
  }

  /** @param {Device} device */
  show(device) {
    this.#device = device;
    const heard = this.#heard;
    if (heard && device.lastSeen && Date.parse(device.lastSeen) >= Date.parse(heard.at)) {
      // Only the gateway knows that a field has gone, as when a probe is pulled out.
      const kept = Object.entries(heard.decoded).filter(([field]) => Object.hasOwn(device.decoded ?? {}, field));
      heard.decoded = Object.fromEntries(kept);
    }
    this.#paint();
  }

  openHistory() {
    this.#history.open = true;
  }

  close() {
    this.#closing.abort();
    this.#stream.close();
    this.#recorder.close();
  }

  /** Its own stream may bring the first fields before the gateway has told whether a profile describes them. */
  get #units() {
    return this.#device.decoded ? this.#device.units : {};
  }

  #followScan() {
    if (store.wantsScan !== this.#scanning) {
      this.#scanning = store.wantsScan;
      if (this.#scanning) {
        this.#listen();
      } else {
        this.#stream.close();
        this.#happened({ type: 'gap', at: new Date().toISOString(), reason: 'scan-stopped' });
      }
    }
    if (!this.#scanning) {
      this.#notice.show('Scan is off, so this is not kept up to date.');
    }
  }

  async #listen() {
    if (!this.#scanning || this.#closing.signal.aborted) {
      return;
    }
    try {
      if (await this.#stream.open('/advertisements', { device: this.#device.address })) {
        this.#notice.show('');
      }
    } catch (error) {
      this.#notice.show(`This is not kept up to date. ${explain(error)}`, 'bad');
      if (error instanceof GatewayError && error.transient) {
        setTimeout(() => this.#listen(), RETRY_MS);
      }
    }
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type !== 'advertisement') {
      this.#heard = null;
      this.#recorder.interrupt(event);
      if (event.type === 'problem' && event.fatal) {
        setTimeout(() => this.#listen(), RETRY_MS);
      }
      return;
    }
    const { at, type, rssi, txPower, serviceUuids, manufacturerData = {}, serviceData = {} } = event;
    // A report holds only what has just been received.
    const parts = Object.entries({ txPower, serviceUuids, manufacturerData, serviceData }).filter(
      ([, part]) => typeof part === 'number' || Object.keys(part ?? {}).length > 0,
    );
    this.#heard = {
      at,
      decoded: { ...this.#heard?.decoded, ...event.decoded },
      advertisement: { ...this.#heard?.advertisement, ...Object.fromEntries(parts) },
    };
    const decoded = { ...event.decoded, ...(rssi == null ? {} : { rssi }) };
    const hex = [...Object.values(manufacturerData), ...Object.values(serviceData)].join(' ');
    this.#recorder.add({ at, type, hex, decoded, note: event.decodeError });
  }

  #paint() {
    const { model, company } = this.#device;
    const at = this.#heard?.at ?? this.#device.lastSeen;
    const fields = Object.entries({ ...this.#device.decoded, ...this.#heard?.decoded });
    const advertisement = { ...this.#device.advertisement, ...this.#heard?.advertisement };
    showFacts(
      this.#readings,
      fields.map(([field, value]) => [labelOf(field), withUnit(field, value, this.#units)]),
    );
    const dataOf = (/** @type {string} */ kind, /** @type {Record<string, string>} */ parts = {}) =>
      Object.entries(parts).map(([key, hex]) => [`${kind} ${key}`, spaced(hex)]);
    const facts = [
      ['Last heard', at ? timeOf(at).slice(0, 8) : 'Not yet'],
      ['Model', model],
      ['Company', company],
      ['Service UUIDs', advertisement.serviceUuids?.join(', ')],
      ['Tx power level', advertisement.txPower == null ? null : `${advertisement.txPower} dBm`],
      ...dataOf('Manufacturer data', advertisement.manufacturerData),
      ...dataOf('Service data', advertisement.serviceData),
    ];
    showFacts(this.#raw, /** @type {[string, string][]} */ (facts.filter(([, text]) => text)));
  }
}
