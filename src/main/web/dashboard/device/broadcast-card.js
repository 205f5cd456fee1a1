import { h } from '../../client/dom.js';
import { Recorder } from '../history/recorder.js';
import { store } from '../common/store.js';
import { showFacts } from '../common/widgets.js';
import { labelOf, spaced, timeOf, withUnit } from '../common/words.js';

/** @import {Device, GatewayEvent} from '../../client/types.js' */

/** What a device advertises, with a record of it from the moment that its page opened. */
export class BroadcastCard {
  #address;
  #readings = h('dl', { className: 'readings' });
  #raw = h('dl', { className: 'raw' });
  #recorder;
  #listener = (/** @type {GatewayEvent} */ event) => this.#heard(event);

  /** @param {string} address */
  constructor(address) {
    this.#address = address;
    this.#recorder = new Recorder(`/devices/${address}/advertisements`);
    store.scanListeners.add(this.#listener);
    const history = h('details', { className: 'history' }, h('summary', {}, 'Chart and log'), this.#recorder.element);
    const content = h('div', { className: 'stack' }, this.#readings, this.#raw, history);
    this.element = h('section', { className: 'card' }, h('h3', {}, 'Broadcast'), content);
  }

  /** @param {Device} device */
  show({ decoded, advertisement, model, company, lastSeen }) {
    const fields = Object.entries(decoded ?? {});
    showFacts(
      this.#readings,
      fields.map(([field, value]) => [labelOf(field), withUnit(field, value)]),
    );
    const dataOf = (/** @type {string} */ kind, /** @type {Record<string, string>} */ parts = {}) =>
      Object.entries(parts).map(([key, hex]) => [`${kind} ${key}`, spaced(hex)]);
    const facts = [
      ['Last heard', lastSeen ? timeOf(lastSeen).slice(0, 8) : 'Not yet'],
      ['Model', model],
      ['Company', company],
      ['Services', advertisement?.serviceUuids.join(', ')],
      ['Transmit power', advertisement?.txPower == null ? null : `${advertisement.txPower} dBm`],
      ...dataOf('Manufacturer', advertisement?.manufacturerData),
      ...dataOf('Service', advertisement?.serviceData),
    ];
    showFacts(this.#raw, /** @type {[string, string][]} */ (facts.filter(([, text]) => text)));
  }

  close() {
    store.scanListeners.delete(this.#listener);
    this.#recorder.close();
  }

  /** @param {GatewayEvent} event */
  #heard(event) {
    if (event.type !== 'advertisement') {
      this.#recorder.interrupt(event);
    } else if (event.device === this.#address) {
      const decoded = { ...event.decoded, ...(event.rssi == null ? {} : { rssi: event.rssi }) };
      const hex = [...Object.values(event.manufacturerData ?? {}), ...Object.values(event.serviceData ?? {})];
      this.#recorder.add({ at: event.at, type: event.type, hex: hex.join(' '), decoded, note: event.decodeError });
    }
  }
}
