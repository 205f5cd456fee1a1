import { h, setText } from '../../client/dom.js';
import { GatewayError } from '../../client/error.js';
import { store } from '../common/store.js';
import { Notice, send, showFacts, withCurl } from '../common/widgets.js';

/** @import {Connection, Device, LinkPreset} from '../../client/types.js' */

/** No event tells of a change of the signal or the parameters. */
const POLL_MS = 2000;
/** @type {[LinkPreset, string][]} */
const PRESETS = [
  ['fast', 'Fast'],
  ['balanced', 'Balanced'],
  ['low-power', 'Low power'],
];
const PHYS = { 'le-1m': 'LE 1M', 'le-2m': 'LE 2M', 'le-coded': 'LE Coded' };

/** What is known of a device's link while it is up, and the presets for it. */
export class LinkCard {
  /** The MTU, for the top of the page. */
  brief = h('span', { className: 'signal', hidden: true });
  #path;
  #facts = h('dl', { className: 'readings aligned' });
  #unmeasured = h('p', { className: 'hint' }, 'The link’s own RSSI is not known, so this is the last one heard.');
  #presets = h('div', { className: 'actions', role: 'group', ariaLabel: 'Presets' });
  #notice = new Notice();
  /** @type {?Connection} */
  #link = null;
  /** @type {ReturnType<typeof setInterval> | undefined} */
  #timer;
  /** Counts the requests, so that an answer that has been overtaken is dropped. */
  #asked = 0;
  #polling = false;
  #closed = false;
  #adjustable = false;
  /** @type {?number} */
  #lastRssi = null;
  /** Only a call tells whether the token may write, and a probe would fill the audit log. */
  #forbidden = false;

  /** @param {string} path of the device */
  constructor(path) {
    this.#path = `${path}/connection`;
    this.#presets.append(...PRESETS.map(([preset, label]) => this.#button(preset, label)));
    const content = h(
      'div',
      { className: 'stack' },
      this.#facts,
      this.#unmeasured,
      this.#presets,
      this.#notice.element,
    );
    this.element = h('section', { className: 'card', ariaLabel: 'Link', hidden: true }, h('h3', {}, 'Link'), content);
  }

  /** @param {Device} device */
  show(device) {
    this.#adjustable = adapterOf(device)?.abilities?.includes('parameters') ?? false;
    this.#lastRssi = device.rssi;
    if (device.state !== 'connected') {
      this.#stop();
    } else if (this.#timer === undefined && !this.#closed) {
      this.#timer = setInterval(() => this.element.isConnected && !document.hidden && this.#poll(), POLL_MS);
      this.#poll();
    }
    this.#paint();
  }

  close() {
    this.#closed = true;
    this.#stop();
  }

  #stop() {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#link = null;
    this.#asked++;
    this.#notice.show('');
  }

  /**
   * @param {LinkPreset} preset
   * @param {string} label
   */
  #button(preset, label) {
    const call = { method: 'PATCH', path: this.#path, body: { preset } };
    const button = h('button', {}, label);
    const apply = async () => {
      try {
        this.#link = await send(call);
        this.#asked++;
      } catch (error) {
        this.#forbidden = error instanceof GatewayError && error.code === 'forbidden';
        throw error;
      } finally {
        this.#paint();
      }
    };
    button.onclick = () => this.#notice.attempt(button, apply, true);
    return withCurl(button, `the preset ${preset}`, () => call, this.#notice);
  }

  async #poll() {
    if (this.#polling) {
      return;
    }
    this.#polling = true;
    const asked = ++this.#asked;
    // The banner tells of a gateway that is away, and old figures must not pass for live ones.
    const link = await send({ path: this.#path }).catch(() => null);
    this.#polling = false;
    if (asked === this.#asked) {
      this.#link = link;
      this.#paint();
    }
  }

  #paint() {
    const link = this.#link?.state === 'connected' ? this.#link : null;
    const facts = link ? factsOf({ ...link, rssi: link.rssi ?? this.#lastRssi }) : [];
    showFacts(this.#facts, facts);
    this.#unmeasured.hidden = link?.rssi != null || this.#lastRssi === null;
    this.brief.hidden = !link?.mtu;
    setText(this.brief, link?.mtu ? `MTU ${link.mtu}` : '');
    this.#presets.hidden = !this.#adjustable || this.#forbidden;
    this.element.hidden = !link || (facts.length === 0 && !this.#adjustable);
  }
}

/**
 * @param {Connection} link
 * @returns {[string, string][]}
 */
function factsOf({ mtu, rssi, interval, latency, supervisionTimeout, phy }) {
  /** @type {[term: string, value: number | string | null | undefined, unit: string][]} */
  const facts = [
    ['MTU', mtu, ''],
    ['RSSI', rssi, ' dBm'],
    ['Interval', interval, ' ms'],
    ['Latency', latency, ''],
    ['Timeout', supervisionTimeout, ' ms'],
    ['PHY', phy && (PHYS[phy] ?? phy), ''],
  ];
  return facts.filter(([, value]) => value != null).map(([term, value, unit]) => [term, value + unit]);
}

/** @param {Device} device */
function adapterOf({ gateway, adapter }) {
  const owner = store.gateways.find(({ name, self }) => name === gateway && !self);
  return (owner ?? store).adapters.find(({ name }) => name === adapter);
}
