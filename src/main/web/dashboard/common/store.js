import { GatewayError } from '../../client/error.js';
import { DeviceIndex } from './device-index.js';
import { gateway } from './session.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {Adapter, Device, FleetGateway, GatewayEvent, MqttStatus, PairingRequest} from '../../client/types.js' */

const PAINT_MS = 200;
/** Advertisements never stop, and nobody waits for one. */
const SLOW_PAINT_MS = 1000;
const REFRESH_GAP_MS = 500;
/** No event tells of a device that is forgotten, of another client's change of its settings, or of a new gateway. */
const POLL_MS = 10_000;
const POLL_MS_PER_DEVICE = 30;
/** A crowd's reports are thinned to about so many a second. */
const REPORTS_PER_SECOND = 100;
const INTERVALS = [1, 2, 5, 10, 30, 60];
const RETRY_MS = 2000;

/** What the gateway has, kept current. It fires `change` a few times a second at most. */
class Store extends EventTarget {
  /** @type {Adapter[]} */
  adapters = [];
  /** @type {FleetGateway[]} None outside a fleet, or if the token may not see them. */
  gateways = [];
  /** @type {PairingRequest[]} */
  prompts = [];
  /** @type {?MqttStatus} Absent if the token may not see it. */
  mqtt = null;
  /** @type {?string} */
  version = null;
  /** @type {?GatewayError} */
  problem = null;
  loaded = false;
  wantsScan = true;
  /** @type {Set<(event: GatewayEvent) => void>} Each hears the `firmware` events, and the gaps in them. */
  firmwareListeners = new Set();
  /** @type {Subscription | undefined} */
  #events;
  /** @type {{subscription: Subscription, seconds: number} | undefined} */
  #scan;
  #index = new DeviceIndex();
  /** @type {Set<string>} The routes that the token has been refused. */
  #refused = new Set();
  #mayBeInFleet = true;
  /** How far the gateway's clock is ahead. A small machine often has no clock of its own to keep the time. */
  #clockOffset = 0;
  /** @type {Set<number>} The delays of the changes that are due. */
  #paintsDue = new Set();
  #listIsStale = true;
  /** Whether the next load is to bring the list, which outlasts a load that fails. */
  #owesList = false;
  #statusIsStale = true;
  #wake = () => {};

  get devices() {
    return this.#index.all;
  }

  /** @param {string} path one of the routes that tell the gateway's state */
  maySee(path) {
    return !this.#refused.has(path);
  }

  /** The time by the gateway's clock. */
  now() {
    return Date.now() + this.#clockOffset;
  }

  async run() {
    gateway.addEventListener('statechange', () => {
      // The gateway may have restarted, in another version, and joined a fleet.
      this.#mayBeInFleet = true;
      this.version = null;
      this.refresh();
    });
    this.#poll();
    for (;;) {
      await this.#load();
      await pause(REFRESH_GAP_MS);
      if (!this.#listIsStale && !this.#statusIsStale && (this.problem || !this.#index.hasDoubts)) {
        await new Promise((resolve) => (this.#wake = () => resolve(null)));
      }
    }
  }

  refresh() {
    this.#listIsStale = true;
    this.#refreshStatus();
  }

  /** Another token may have other rights. */
  restart() {
    this.#refused.clear();
    this.#mayBeInFleet = true;
    this.problem = null;
    this.refresh();
  }

  /** @param {boolean} wanted */
  setScanning(wanted) {
    this.wantsScan = wanted;
    this.refresh();
  }

  /** @param {Device} device as a call has just returned it */
  update(device) {
    this.devices.set(device.address, device);
    this.refresh();
  }

  /** @param {string} name an address in any spelling, or an alias */
  find(name) {
    return this.#index.find(name);
  }

  changed(delay = PAINT_MS) {
    if (!this.#paintsDue.has(delay)) {
      this.#paintsDue.add(delay);
      setTimeout(() => {
        this.#paintsDue.delete(delay);
        this.dispatchEvent(new Event('change'));
      }, delay);
    }
  }

  /** Also tries the scan again. */
  #refreshStatus() {
    this.#statusIsStale = true;
    this.#wake();
    this.changed();
  }

  async #poll() {
    for (let last = performance.now(); ; await pause(RETRY_MS)) {
      const period = Math.max(POLL_MS, this.devices.size * POLL_MS_PER_DEVICE);
      if (performance.now() - last >= period) {
        last = performance.now();
        this.refresh();
      } else if (this.problem?.transient) {
        this.#refreshStatus();
      }
    }
  }

  async #load() {
    this.#owesList ||= this.#listIsStale;
    const wantsStatus = this.#statusIsStale;
    this.#listIsStale = this.#statusIsStale = false;
    try {
      if (wantsStatus) {
        await this.#loadStatus();
      }
      await (this.#owesList ? this.#index.list() : this.#index.settleDoubts());
      this.#owesList = false;
      await this.#matchScan();
      if (wantsStatus) {
        this.problem = null;
      }
    } catch (error) {
      if (!(error instanceof GatewayError)) {
        throw error;
      }
      this.problem = error;
      if (error.offline) {
        this.#index.loseTouch();
        this.#owesList = true;
      }
    }
    this.loaded = true;
    this.changed(wantsStatus ? PAINT_MS : SLOW_PAINT_MS);
  }

  async #loadStatus() {
    const type = ['connection', 'adapter', 'pairing', 'firmware'];
    if (!this.#events) {
      this.#events = await gateway.subscribe('/events', (event) => this.#happened(event), { type });
    }
    this.version ??= (await gateway.request('GET', '/')).version;
    this.mqtt = await this.#getIfAllowed('/mqtt');
    this.adapters = await gateway.adapters();
    await this.#loadFleet();
    this.prompts = (await this.#getIfAllowed('/pairing-requests')) ?? [];
  }

  async #loadFleet() {
    if (this.#mayBeInFleet) {
      this.gateways = (await this.#getIfAllowed('/gateways')) ?? [];
      this.#mayBeInFleet = this.gateways.length > 0;
    }
  }

  /** @param {string} path */
  async #getIfAllowed(path) {
    try {
      return this.#refused.has(path) ? null : await gateway.request('GET', path);
    } catch (error) {
      if (!(error instanceof GatewayError) || error.code !== 'forbidden') {
        throw error;
      }
      this.#refused.add(path);
      return null;
    }
  }

  async #matchScan() {
    const least = this.devices.size / REPORTS_PER_SECOND;
    const seconds = this.wantsScan ? (INTERVALS.find((step) => step >= least * 0.9) ?? Math.max(...INTERVALS)) : 0;
    const old = this.#scan;
    if (seconds === (old?.seconds ?? 0)) {
      return;
    }
    // The new stream opens first, so that the scan goes on.
    const open = () => gateway.subscribe('/advertisements', (event) => this.#heard(event), { interval: `${seconds}s` });
    this.#scan = seconds > 0 ? { subscription: await open(), seconds } : undefined;
    old?.subscription.close();
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type === 'firmware' || event.type === 'gap') {
      this.firmwareListeners.forEach((listener) => listener(event));
    }
    if (event.type === 'firmware') {
      return;
    }
    if (event.type === 'connection') {
      const device = this.devices.get(event.device);
      if (device) {
        device.state = event.state;
      }
      // Links come and go all day, and the whole list is too much to ask for each.
      this.#index.doubt(event.device);
      this.#refreshStatus();
      return;
    }
    if (event.type === 'problem' && event.fatal) {
      this.#events = undefined;
    }
    this.refresh();
  }

  /** @param {GatewayEvent} event */
  #heard(event) {
    if (event.type === 'problem') {
      this.#scan = event.fatal ? undefined : this.#scan;
      this.#refreshStatus();
      return;
    }
    if (event.type !== 'advertisement') {
      this.refresh();
      return;
    }
    this.#clockOffset = Date.parse(event.at) - Date.now();
    this.#index.heard(event);
    if (this.#index.hasDoubts) {
      this.#wake();
    }
    this.changed(SLOW_PAINT_MS);
  }
}

/** @param {number} millis */
function pause(millis) {
  return new Promise((resolve) => setTimeout(resolve, millis));
}

export const store = new Store();
