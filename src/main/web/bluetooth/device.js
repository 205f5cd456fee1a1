import { BluetoothRemoteGATTService, first, select } from './attributes.js';
import { Link } from './link.js';
import { TreeNode } from './tree-node.js';
import { BluetoothUUID, longUuid } from './uuid.js';

/** @import {Gateway} from '../client/gateway.js' */
/** @import {Service} from '../client/types.js' */
/** @import {UuidName} from './uuid.js' */

export class BluetoothDevice extends TreeNode {
  #onForget;
  /**
   * The services that the page has asked for.
   * @internal
   * @type {Set<string>}
   */
  allowedServices = new Set();

  /**
   * @param {{address: string, name: ?string}} device
   * @param {Gateway} gateway
   * @param {EventTarget} bluetooth
   * @param {() => void} onForget
   */
  constructor({ address, name }, gateway, bluetooth, onForget) {
    super(bluetooth);
    this.id = address;
    this.name = name;
    this.gatt = new BluetoothRemoteGATTServer(this, gateway);
    this.#onForget = onForget;
  }

  async forget() {
    this.gatt.disconnect();
    this.allowedServices.clear();
    this.#onForget();
  }
}

export class BluetoothRemoteGATTServer {
  #gateway;
  /** @type {?{link: Link, opened: Promise<BluetoothRemoteGATTServer>}} */
  #current = null;
  /** @type {?BluetoothRemoteGATTService[]} */
  #services = null;

  /**
   * @param {BluetoothDevice} device
   * @param {Gateway} gateway
   */
  constructor(device, gateway) {
    this.device = device;
    this.#gateway = gateway;
  }

  get connected() {
    return this.#services !== null;
  }

  connect() {
    if (!this.#current) {
      const link = new Link(this.#gateway, () => this.#ended(link));
      this.#current = { link, opened: this.#open(link) };
    }
    return this.#current.opened;
  }

  /** Other clients may be using the link, so the gateway only drops it once it is idle. */
  disconnect() {
    if (this.#current) {
      this.#ended(this.#current.link);
    }
  }

  /** @param {UuidName} service */
  getPrimaryService(service) {
    return first(service, () => this.getPrimaryServices(service));
  }

  /** @param {UuidName} [service] */
  async getPrimaryServices(service) {
    return this.servicesWhere((attribute) => attribute.primary, service);
  }

  /**
   * @internal
   * @param {(attribute: Service) => boolean} test
   * @param {UuidName} [name]
   */
  servicesWhere(test, name) {
    const uuid = name === undefined ? undefined : BluetoothUUID.getService(name);
    const allowed = this.device.allowedServices;
    if (uuid ? !allowed.has(uuid) : allowed.size === 0) {
      const advice = `The page may not use ${uuid ?? 'any service'}. Add it to optionalServices in requestDevice().`;
      throw new DOMException(advice, 'SecurityError');
    }
    if (!this.#services) {
      throw new DOMException('The GATT server is disconnected. Call device.gatt.connect() first.', 'NetworkError');
    }
    const found = this.#services.filter(({ attribute }) => test(attribute) && allowed.has(longUuid(attribute.uuid)));
    return select(found, uuid, 'service');
  }

  /** @param {Link} link */
  async #open(link) {
    try {
      await link.open(this.device.id);
    } catch (error) {
      const wasCancelled = this.#current?.link !== link;
      this.#ended(link);
      throw wasCancelled && !link.lost ? new DOMException('The connection was cancelled.', 'AbortError') : error;
    }
    this.#services = link.table.services.map((service) => new BluetoothRemoteGATTService(this.device, link, service));
    return this;
  }

  /** @param {Link} link */
  #ended(link) {
    link.end();
    if (this.#current?.link === link) {
      const wasConnected = this.connected;
      this.#current = this.#services = null;
      if (wasConnected) {
        this.device.fire('gattserverdisconnected');
      }
    }
  }
}
