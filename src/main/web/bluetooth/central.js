import { Availability, ValueEvent } from './availability.js';
import { BluetoothDevice } from './device.js';
import { Grants } from './grants.js';
import { bubble, setParent } from './idl/events.js';
import { INTERNAL } from './idl/interfaces.js';
import { choose } from './prompts/chooser.js';
import { advertisementReceived } from './scanning/advertising-event.js';
import { BluetoothLEScan } from './scanning/scan.js';
import { Scanner } from './scanning/scanner.js';
import { Session } from './session.js';

/** @import {Gateway} from '../client/gateway.js' */
/** @import {Identity} from './device.js' */
/** @import {DeviceRequest, ScanRequest} from './options.js' */

/** Private addresses change, so a long scan meets ever more devices. */
const MAX_DEVICES = 4096;

/** What is behind navigator.bluetooth. It puts the parts together, and keeps one object for each device. */
export class Central {
  #root;
  #session;
  #grants;
  #scanner;
  #availability;
  /** @type {Map<string, {identity: Identity, device: BluetoothDevice}>} The one that was met last comes last. */
  #devices = new Map();

  /**
   * @param {Gateway} gateway
   * @param {EventTarget} root where events end
   */
  constructor(gateway, root) {
    this.#root = root;
    this.#session = new Session(gateway);
    this.#grants = new Grants(gateway.url, (address) => this.#release(address));
    this.#scanner = new Scanner(this.#session, this.#grants, (report) => {
      const device = this.#meet(report);
      bubble(device, advertisementReceived(device, report));
    });
    this.#availability = new Availability(gateway, (value) =>
      root.dispatchEvent(new ValueEvent('availabilitychanged', { value })),
    );
  }

  isAvailable() {
    return this.#availability.get();
  }

  chosenDevices() {
    return this.#grants.all().map((grant) => this.#devices.get(grant.address)?.device ?? this.#meet(grant));
  }

  /** @param {DeviceRequest} request */
  async requestDevice({ offers, services, companies }) {
    const picked = await choose(this.#session, offers);
    if (!picked) {
      throw new DOMException('User cancelled the requestDevice() chooser.', 'NotFoundError');
    }
    this.#grants.add({ address: picked.address, name: picked.name ?? null, services, companies });
    return this.#meet(picked);
  }

  /** @param {ScanRequest} request */
  async requestScan(request) {
    return new BluetoothLEScan(INTERNAL, request, await this.#scanner.scan(request));
  }

  /** @param {Identity} met */
  #meet({ address, name }) {
    const entry = this.#devices.get(address) ?? this.#newEntry(address);
    entry.identity.name = name ?? entry.identity.name;
    this.#devices.delete(address);
    this.#makeRoom();
    this.#devices.set(address, entry);
    return entry.device;
  }

  /** @param {string} address */
  #newEntry(address) {
    /** @type {Identity} */
    const identity = { address, name: null };
    const device = new BluetoothDevice(INTERNAL, identity, this.#session, this.#grants, this.#scanner);
    setParent(device, this.#root);
    return { identity, device };
  }

  #makeRoom() {
    for (const address of this.#devices.keys()) {
      if (this.#devices.size < MAX_DEVICES) {
        return;
      }
      if (!this.#grants.has(address)) {
        this.#devices.delete(address);
      }
    }
  }

  /** @param {string} address */
  #release(address) {
    this.#scanner.unwatch(address);
    this.#devices.get(address)?.device.gatt.disconnect();
  }
}
