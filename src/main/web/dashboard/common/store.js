import { GatewayError } from '../../gattway.js';
import { gateway } from './session.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {Adapter, Device, FleetGateway, GatewayEvent, PairingRequest} from '../../client/types.js' */

const PAINT_MS = 200;
const REFRESH_GAP_MS = 500;
/** No event tells of a device that is forgotten, of another client's change of its settings, or of a new gateway. */
const POLL_MS = 10_000;
const RETRY_MS = 2000;

/** What the gateway has, kept current. It fires `change` a few times a second at most. */
class Store extends EventTarget {
  /** @type {Map<string, Device>} */
  devices = new Map();
  /** @type {Adapter[]} */
  adapters = [];
  /** @type {FleetGateway[]} None outside a fleet, or if the token may not see them. */
  gateways = [];
  /** @type {PairingRequest[]} */
  prompts = [];
  /** @type {?GatewayError} */
  problem = null;
  loaded = false;
  wantsScan = true;
  /** @type {Set<(event: GatewayEvent) => void>} Each hears the advertisements, and the gaps in them. */
  scanListeners = new Set();
  /** @type {Set<(event: GatewayEvent) => void>} Each hears the `firmware` events, and the gaps in them. */
  firmwareListeners = new Set();
  /** @type {Subscription | undefined} */
  #events;
  /** @type {Subscription | undefined} */
  #scan;
  /** @type {Set<string>} The lists that are not worth asking for again. */
  #skipped = new Set();
  #paintDue = false;
  #stale = false;
  #wake = () => {};

  async run() {
    gateway.addEventListener('statechange', () => {
      // The gateway may have restarted, and joined a fleet.
      this.#skipped.delete('/gateways');
      this.refresh();
    });
    for (;;) {
      this.#stale = false;
      await this.#load();
      this.changed();
      await new Promise((resolve) => setTimeout(resolve, REFRESH_GAP_MS));
      if (!this.#stale) {
        const pause = this.problem?.transient ? RETRY_MS : POLL_MS;
        await new Promise((resolve) => setTimeout((this.#wake = () => resolve(null)), pause));
      }
    }
  }

  refresh() {
    this.#stale = true;
    this.#wake();
    this.changed();
  }

  /** Another token may have other rights. */
  restart() {
    this.#skipped.clear();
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
    const address = name.replace(/[:_-]/g, '').toUpperCase().replace(/..\B/g, '$&:');
    const hasAlias = (/** @type {Device} */ device) => device.alias?.toLowerCase() === name.toLowerCase();
    return this.devices.get(address) ?? [...this.devices.values()].find(hasAlias);
  }

  changed() {
    if (!this.#paintDue) {
      this.#paintDue = true;
      setTimeout(() => {
        this.#paintDue = false;
        this.dispatchEvent(new Event('change'));
      }, PAINT_MS);
    }
  }

  async #load() {
    try {
      const type = ['connection', 'adapter', 'pairing', 'firmware'];
      if (!this.#events) {
        this.#events = await gateway.subscribe('/events', (event) => this.#happened(event), { type });
      }
      this.adapters = await gateway.adapters();
      await this.#loadFleet();
      this.devices = new Map((await gateway.devices()).map((device) => [device.address, device]));
      this.prompts = await this.#listIfAllowed('/pairing-requests');
      await this.#matchScan();
      this.problem = null;
    } catch (error) {
      if (!(error instanceof GatewayError)) {
        throw error;
      }
      this.problem = error;
    }
    this.loaded = true;
  }

  async #loadFleet() {
    this.gateways = await this.#listIfAllowed('/gateways');
    if (this.gateways.length === 0) {
      this.#skipped.add('/gateways');
    }
  }

  /** @param {string} path */
  async #listIfAllowed(path) {
    try {
      return this.#skipped.has(path) ? [] : await gateway.request('GET', path);
    } catch (error) {
      if (!(error instanceof GatewayError) || error.code !== 'forbidden') {
        throw error;
      }
      this.#skipped.add(path);
      return [];
    }
  }

  async #matchScan() {
    if (this.wantsScan) {
      this.#scan ??= await gateway.subscribe('/advertisements', (event) => this.#heard(event));
    } else if (this.#scan) {
      this.#scan.close();
      this.#scan = undefined;
      this.#heard({ type: 'gap', at: new Date().toISOString(), reason: 'scan-stopped' });
    }
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type === 'firmware' || event.type === 'gap') {
      this.firmwareListeners.forEach((listener) => listener(event));
    }
    if (event.type === 'firmware') {
      return;
    }
    const device = event.type === 'connection' && this.devices.get(event.device);
    if (device) {
      device.state = event.state;
    } else if (event.type === 'problem' && event.fatal) {
      this.#events = undefined;
    }
    this.refresh();
  }

  /** @param {GatewayEvent} event */
  #heard(event) {
    this.scanListeners.forEach((listener) => listener(event));
    if (event.type === 'problem' && event.fatal) {
      this.#scan = undefined;
    }
    const device = event.type === 'advertisement' && this.devices.get(event.device);
    if (!device) {
      this.refresh();
      return;
    }
    const known = device.advertisement;
    device.advertisement = {
      name: event.name ?? known?.name ?? null,
      rssi: event.rssi ?? known?.rssi ?? null,
      txPower: event.txPower ?? known?.txPower ?? null,
      serviceUuids: unlessEmpty(event.serviceUuids) ?? known?.serviceUuids ?? [],
      manufacturerData: unlessEmpty(event.manufacturerData) ?? known?.manufacturerData ?? {},
      serviceData: unlessEmpty(event.serviceData) ?? known?.serviceData ?? {},
    };
    device.name = event.name ?? device.name;
    device.rssi = device.advertisement.rssi;
    device.lastSeen = event.at;
    device.decoded = event.decoded ? { ...device.decoded, ...event.decoded } : device.decoded;
    this.changed();
  }
}

/**
 * @template {object} T
 * @param {T | undefined} part
 */
function unlessEmpty(part) {
  return part && Object.keys(part).length > 0 ? part : undefined;
}

export const store = new Store();
