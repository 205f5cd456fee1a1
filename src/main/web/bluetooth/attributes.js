import { toHex, viewOf } from '../client/bytes.js';
import { TreeNode } from './tree-node.js';
import { BluetoothUUID, longUuid } from './uuid.js';

/** @import {Attribute, Characteristic, Sending, Service} from '../client/types.js' */
/** @import {BluetoothDevice} from './device.js' */
/** @import {Link} from './link.js' */
/** @import {UuidName} from './uuid.js' */

const MAX_VALUE_BYTES = 512;
const CLIENT_CONFIGURATION = BluetoothUUID.canonicalUUID(0x2902);

/** What each kind of attribute has. It is good for one link and one layout, so it cannot come to mean its twin. */
class Remote extends TreeNode {
  #device;
  #link;
  #path;

  /**
   * @param {TreeNode} parent
   * @param {BluetoothDevice} device
   * @param {Link} link
   * @param {Attribute} attribute
   */
  constructor(parent, device, link, attribute) {
    super(parent);
    this.#device = device;
    this.#link = link;
    this.#path = attribute.path;
    this.uuid = longUuid(attribute.uuid);
  }

  /** @protected */
  requireCurrent() {
    if (!this.#device.gatt.connected) {
      throw new DOMException('The GATT server is disconnected. Call device.gatt.connect() first.', 'NetworkError');
    }
    if (this.#link.ended) {
      throw new DOMException('This attribute is from an earlier connection. Get it again.', 'InvalidStateError');
    }
  }

  /** @protected */
  async read() {
    this.requireCurrent();
    const { gateway, table } = this.#link;
    return viewOf((await this.#link.run(() => gateway.read(this.#path, { layout: table.layout }))).hex);
  }

  /**
   * @protected
   * @param {BufferSource} value
   * @param {Sending['mode']} [mode]
   */
  async write(value, mode) {
    const hex = toHex(value);
    if (hex.length > 2 * MAX_VALUE_BYTES) {
      throw new DOMException(`A value has at most ${MAX_VALUE_BYTES} bytes.`, 'InvalidModificationError');
    }
    this.requireCurrent();
    const { gateway, table } = this.#link;
    await this.#link.run(() => gateway.write(this.#path, { hex }, { mode, layout: table.layout }), true);
    return viewOf(hex);
  }

  /**
   * @protected
   * @param {(hex: string) => void} onValue
   */
  subscribe(onValue) {
    return this.#link.subscribe(this.#path, onValue, { layout: this.#link.table.layout });
  }
}

export class BluetoothRemoteGATTService extends Remote {
  #characteristics;

  /**
   * @param {BluetoothDevice} device
   * @param {Link} link
   * @param {Service} attribute
   */
  constructor(device, link, attribute) {
    super(device, device, link, attribute);
    this.device = device;
    this.isPrimary = attribute.primary;
    /** @internal */
    this.attribute = attribute;
    this.#characteristics = attribute.characteristics.map(
      (characteristic) => new BluetoothRemoteGATTCharacteristic(this, link, characteristic),
    );
  }

  /** @param {UuidName} name */
  getCharacteristic(name) {
    return first(name, () => this.getCharacteristics(name));
  }

  /** @param {UuidName} [name] */
  async getCharacteristics(name) {
    const uuid = name === undefined ? undefined : BluetoothUUID.getCharacteristic(name);
    this.requireCurrent();
    return select(this.#characteristics, uuid, 'characteristic');
  }

  /** @param {UuidName} name */
  getIncludedService(name) {
    return first(name, () => this.getIncludedServices(name));
  }

  /** @param {UuidName} [name] */
  async getIncludedServices(name) {
    this.requireCurrent();
    return this.device.gatt.servicesWhere((service) => this.attribute.includes.includes(service.path), name);
  }
}

export class BluetoothRemoteGATTCharacteristic extends Remote {
  /** @type {?DataView} */
  value = null;
  #descriptors;
  /** @type {?Promise<() => void>} */
  #notifying = null;

  /**
   * @param {BluetoothRemoteGATTService} service
   * @param {Link} link
   * @param {Characteristic} attribute
   */
  constructor(service, link, attribute) {
    super(service, service.device, link, attribute);
    const has = (/** @type {string} */ property) => attribute.properties.includes(property);
    this.service = service;
    this.properties = Object.freeze({
      broadcast: has('broadcast'),
      read: has('read'),
      writeWithoutResponse: has('write-without-response'),
      write: has('write'),
      notify: has('notify'),
      indicate: has('indicate'),
      authenticatedSignedWrites: has('authenticated-signed-writes'),
      reliableWrite: has('reliable-write'),
      writableAuxiliaries: has('writable-auxiliaries'),
    });
    this.#descriptors = attribute.descriptors.map((each) => new BluetoothRemoteGATTDescriptor(this, link, each));
  }

  /** @param {UuidName} name */
  getDescriptor(name) {
    return first(name, () => this.getDescriptors(name));
  }

  /** @param {UuidName} [name] */
  async getDescriptors(name) {
    const uuid = name === undefined ? undefined : BluetoothUUID.getDescriptor(name);
    this.requireCurrent();
    return select(this.#descriptors, uuid, 'descriptor');
  }

  async readValue() {
    const value = await this.read();
    this.#changed(value);
    return value;
  }

  /** @param {BufferSource} value */
  async writeValue(value) {
    this.value = await this.write(value);
  }

  /** @param {BufferSource} value */
  async writeValueWithResponse(value) {
    this.value = await this.write(value, 'request');
  }

  /** @param {BufferSource} value */
  async writeValueWithoutResponse(value) {
    this.value = await this.write(value, 'command');
  }

  async startNotifications() {
    this.requireCurrent();
    const starting = (this.#notifying ??= this.subscribe((hex) => this.#changed(viewOf(hex))));
    try {
      await starting;
    } catch (error) {
      this.#notifying = this.#notifying === starting ? null : this.#notifying;
      throw error;
    }
    return this;
  }

  async stopNotifications() {
    const notifying = this.#notifying;
    this.#notifying = null;
    (await notifying?.catch(() => null))?.();
    return this;
  }

  /** @param {DataView} value */
  #changed(value) {
    this.value = value;
    this.fire('characteristicvaluechanged');
  }
}

export class BluetoothRemoteGATTDescriptor extends Remote {
  /** @type {?DataView} */
  value = null;

  /**
   * @param {BluetoothRemoteGATTCharacteristic} characteristic
   * @param {Link} link
   * @param {Attribute} attribute
   */
  constructor(characteristic, link, attribute) {
    super(characteristic, characteristic.service.device, link, attribute);
    this.characteristic = characteristic;
  }

  async readValue() {
    return (this.value = await this.read());
  }

  /** @param {BufferSource} value */
  async writeValue(value) {
    if (this.uuid === CLIENT_CONFIGURATION) {
      throw new DOMException('This descriptor cannot be written. Call startNotifications().', 'SecurityError');
    }
    this.value = await this.write(value);
  }
}

/**
 * @template {{uuid: string}} T
 * @param {T[]} attributes
 * @param {string | undefined} uuid absent for all
 * @param {string} kind
 */
export function select(attributes, uuid, kind) {
  const found = attributes.filter((attribute) => !uuid || attribute.uuid === uuid);
  if (found.length === 0) {
    throw new DOMException(`There is no ${kind}${uuid ? ` with the UUID ${uuid}` : ''}.`, 'NotFoundError');
  }
  return found;
}

/**
 * Among twins, the standard's singular getters give the first.
 * @template T
 * @param {UuidName} name
 * @param {() => Promise<T[]>} all
 */
export async function first(name, all) {
  if (name === undefined) {
    throw new TypeError('A UUID is required.');
  }
  return (await all())[0];
}
