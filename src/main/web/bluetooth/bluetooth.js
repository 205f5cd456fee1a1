import { GatewayError } from '../client/error.js';
import { Gateway } from '../client/gateway.js';
import {
  BluetoothRemoteGATTCharacteristic,
  BluetoothRemoteGATTDescriptor,
  BluetoothRemoteGATTService,
} from './attributes.js';
import { BluetoothDevice, BluetoothRemoteGATTServer } from './device.js';
import { compile } from './filters.js';
import { TreeNode } from './tree-node.js';
import { BluetoothUUID } from './uuid.js';

/** @import {RequestOptions} from './filters.js' */

/** navigator.bluetooth, for a gateway's devices. */
export class Bluetooth extends TreeNode {
  #gateway;
  /** @type {Map<string, BluetoothDevice>} */
  #chosen = new Map();

  /**
   * @param {Gateway} gateway
   * @param {EventTarget} [standIn] took its place before it was loaded, and may have listeners
   */
  constructor(gateway, standIn) {
    super(standIn);
    this.#gateway = gateway;
  }

  async getAvailability() {
    try {
      return (await this.#gateway.adapters()).length > 0;
    } catch (error) {
      // The chooser will ask for the token.
      return error instanceof GatewayError && error.code === 'unauthenticated';
    }
  }

  async getDevices() {
    return [...this.#chosen.values()];
  }

  /** @param {RequestOptions} [options] */
  async requestDevice(options = {}) {
    const { matches, services } = compile(options);
    const { choose } = await import('./chooser.js');
    const picked = await choose(this.#gateway, matches);
    if (!picked) {
      throw new DOMException('User cancelled the requestDevice() chooser.', 'NotFoundError');
    }
    const device =
      this.#chosen.get(picked.address) ??
      new BluetoothDevice(picked, this.#gateway, this, () => this.#chosen.delete(picked.address));
    this.#chosen.set(picked.address, device);
    services.forEach((uuid) => device.allowedServices.add(uuid));
    return device;
  }
}

/**
 * Makes navigator.bluetooth the gateway's, in place of the browser's own if there is one.
 * @param {Gateway} [gateway]
 * @param {EventTarget} [standIn]
 */
export function installBluetooth(gateway = new Gateway(), standIn) {
  const bluetooth = new Bluetooth(gateway, standIn);
  Object.defineProperty(navigator, 'bluetooth', { value: bluetooth, configurable: true });
  Object.assign(globalThis, {
    Bluetooth,
    BluetoothDevice,
    BluetoothRemoteGATTCharacteristic,
    BluetoothRemoteGATTDescriptor,
    BluetoothRemoteGATTServer,
    BluetoothRemoteGATTService,
    BluetoothUUID,
  });
  return bluetooth;
}
