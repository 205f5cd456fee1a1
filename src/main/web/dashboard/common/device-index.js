import { GatewayError } from '../../client/error.js';
import { gateway } from './session.js';

/** @import {Device, GatewayEvent} from '../../client/types.js' */

/** With more devices than this to look up, the whole list is asked for. */
const MAX_LOOKUPS = 10;
/** A long list is asked for less often, so that it costs about 60 KB a second at most. */
const LIST_GAP_MS_PER_DEVICE = 10;

/** The gateway's devices: its list, brought up to date by events and by looking up single ones. */
export class DeviceIndex {
  /** @type {Map<string, Device>} */
  all = new Map();
  /** @type {Set<string>} Those of which an event has told less than there is to know. */
  #doubted = new Set();
  #listedAt = -Infinity;

  get hasDoubts() {
    return this.#doubted.size > 0;
  }

  /** @param {string} name an address in any spelling, or an alias */
  find(name) {
    const address = name.replace(/[:_-]/g, '').toUpperCase().replace(/..\B/g, '$&:');
    const hasAlias = (/** @type {Device} */ device) => device.alias?.toLowerCase() === name.toLowerCase();
    return this.all.get(address) ?? [...this.all.values()].find(hasAlias);
  }

  /** @param {string} address */
  doubt(address) {
    if (this.#doubted.size <= MAX_LOOKUPS) {
      this.#doubted.add(address);
    }
  }

  async list() {
    this.#doubted.clear();
    this.all = new Map((await gateway.devices()).map((device) => [device.address, device]));
    this.#listedAt = performance.now();
  }

  async settleDoubts() {
    if (this.#doubted.size <= MAX_LOOKUPS) {
      const addresses = [...this.#doubted];
      this.#doubted.clear();
      await Promise.all(addresses.map((address) => this.#lookUp(address)));
    } else if (performance.now() - this.#listedAt >= this.all.size * LIST_GAP_MS_PER_DEVICE) {
      await this.list();
    }
  }

  /** @param {Extract<GatewayEvent, {type: 'advertisement'}>} event */
  heard(event) {
    const device = this.all.get(event.device);
    if (!device) {
      this.doubt(event.device);
      return;
    }
    const known = device.advertisement;
    // In a fleet, the signal that is shown is that at the gateway that is named beside it.
    const isFromItsGateway = !device.gateway || !event.gateway || event.gateway === device.gateway;
    device.advertisement = {
      name: event.name ?? known?.name ?? null,
      rssi: (isFromItsGateway ? event.rssi : null) ?? known?.rssi ?? null,
      txPower: event.txPower ?? known?.txPower ?? null,
      serviceUuids: unlessEmpty(event.serviceUuids) ?? known?.serviceUuids ?? [],
      manufacturerData: unlessEmpty(event.manufacturerData) ?? known?.manufacturerData ?? {},
      serviceData: unlessEmpty(event.serviceData) ?? known?.serviceData ?? {},
    };
    device.name = event.name ?? device.name;
    device.rssi = isFromItsGateway ? device.advertisement.rssi : device.rssi;
    device.lastSeen = event.at;
    for (const [field, value] of Object.entries(event.decoded ?? {})) {
      if (device.decoded && Object.hasOwn(device.decoded, field)) {
        device.decoded[field] = value;
      } else if (isFromItsGateway) {
        // A report does not tell a new field's unit.
        this.doubt(event.device);
      }
    }
  }

  /** The gateway cannot be reached, so its links may have ended. */
  loseTouch() {
    for (const device of this.all.values()) {
      device.state = device.state === 'disconnected' ? device.state : 'unknown';
    }
  }

  /** @param {string} address */
  async #lookUp(address) {
    try {
      const device = await gateway.request('GET', `/devices/${address}`);
      this.all.set(device.address, device);
    } catch (error) {
      // It may have gone again, or its gateway may be away. The next list will tell.
      if (!(error instanceof GatewayError) || error.offline) {
        throw error;
      }
    }
  }
}

/**
 * @template {object} T
 * @param {T | undefined} part
 */
function unlessEmpty(part) {
  return part && Object.keys(part).length > 0 ? part : undefined;
}
