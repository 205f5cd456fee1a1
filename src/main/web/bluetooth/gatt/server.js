import { disconnected } from '../errors.js';
import { optional } from '../idl/conversions.js';
import { bubble } from '../idl/events.js';
import { defineInterface, INTERNAL, requireInternal } from '../idl/interfaces.js';
import { BluetoothUUID } from '../uuid.js';
import { Handle, select } from './handle.js';
import { Link } from './link.js';
import { BluetoothRemoteGATTService } from './service.js';

/** @import {Service} from '../../client/types.js' */
/** @import {BluetoothDevice} from '../device.js' */
/** @import {Grants} from '../grants.js' */
/** @import {Session} from '../session.js' */
/** @import {UuidName} from '../uuid.js' */

export class BluetoothRemoteGATTServer {
  #device;
  #session;
  #grants;
  /** @type {?{link: Link, opened: Promise<void>}} */
  #current = null;
  /** @type {?{attribute: Service, service: BluetoothRemoteGATTService}[]} */
  #services = null;

  /**
   * @param {symbol} key
   * @param {BluetoothDevice} device
   * @param {Session} session
   * @param {Grants} grants
   */
  constructor(key, device, session, grants) {
    requireInternal(key);
    this.#device = device;
    this.#session = session;
    this.#grants = grants;
  }

  get device() {
    return this.#device;
  }

  get connected() {
    return this.#services !== null;
  }

  async connect() {
    this.#grants.require(this.#device.id);
    if (!this.#current) {
      const link = new Link(this.#session.gateway, () => this.#ended(link));
      this.#current = { link, opened: this.#open(link) };
    }
    await this.#current.opened;
    return this;
  }

  /** Other clients may be using the link, so the gateway only drops it once it is idle. */
  disconnect() {
    if (this.#current) {
      this.#ended(this.#current.link);
    }
  }

  /** @param {UuidName} name */
  async getPrimaryService(name) {
    return this.#find((attribute) => attribute.primary, BluetoothUUID.getService(name))[0];
  }

  /** @param {UuidName} [name] */
  async getPrimaryServices(name = undefined) {
    return this.#find((attribute) => attribute.primary, optional(name, BluetoothUUID.getService));
  }

  /**
   * @param {(attribute: Service) => boolean} test
   * @param {string} [uuid]
   */
  #find(test, uuid) {
    const allowed = this.#grants.require(this.#device.id).services;
    if (uuid ? !allowed.includes(uuid) : allowed.length === 0) {
      const advice = `The page may not use ${uuid ?? 'any service'}. Add it to optionalServices in requestDevice().`;
      throw new DOMException(advice, 'SecurityError');
    }
    if (!this.#services) {
      throw disconnected();
    }
    const found = this.#services.filter(({ attribute }) => test(attribute)).map(({ service }) => service);
    const usable = found.filter((service) => allowed.includes(service.uuid));
    return select(usable, uuid, 'service');
  }

  /** @param {Link} link */
  async #open(link) {
    try {
      await link.run(() => this.#session.requireAccess());
      await link.open(this.#device.id);
    } catch (error) {
      const wasCancelled = this.#current?.link !== link;
      this.#ended(link);
      throw wasCancelled && !link.lost ? new DOMException('The connection was cancelled.', 'AbortError') : error;
    }
    this.#services = link.table.services.map((attribute) => ({ attribute, service: this.#serviceOf(link, attribute) }));
  }

  /**
   * @param {Link} link
   * @param {Service} attribute
   */
  #serviceOf(link, attribute) {
    const handle = new Handle(this, link, attribute);
    return new BluetoothRemoteGATTService(INTERNAL, this.#device, handle, attribute, (uuid) =>
      this.#find((other) => attribute.includes.includes(other.path), uuid),
    );
  }

  /** @param {Link} link */
  #ended(link) {
    link.end();
    if (this.#current?.link === link) {
      const wasConnected = this.connected;
      this.#current = this.#services = null;
      if (wasConnected) {
        bubble(this.#device, new Event('gattserverdisconnected', { bubbles: true }));
      }
    }
  }
}
defineInterface(BluetoothRemoteGATTServer);
