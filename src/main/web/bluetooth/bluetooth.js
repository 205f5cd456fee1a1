import { Gateway } from '../client/gateway.js';
import { ValueEvent } from './availability.js';
import { Central } from './central.js';
import { BluetoothDevice } from './device.js';
import { BluetoothRemoteGATTCharacteristic } from './gatt/characteristic.js';
import { BluetoothRemoteGATTDescriptor } from './gatt/descriptor.js';
import { BluetoothCharacteristicProperties } from './gatt/properties.js';
import { BluetoothRemoteGATTServer } from './gatt/server.js';
import { BluetoothRemoteGATTService } from './gatt/service.js';
import { demand } from './idl/conversions.js';
import { DEVICE_EVENTS } from './idl/events.js';
import { defineInterface, expose, requireInternal } from './idl/interfaces.js';
import { parseDeviceRequest, parseScanRequest } from './options.js';
import {
  BluetoothAdvertisingEvent,
  BluetoothManufacturerDataMap,
  BluetoothServiceDataMap,
} from './scanning/advertising-event.js';
import {
  BluetoothDataFilter,
  BluetoothLEScan,
  BluetoothLEScanFilter,
  BluetoothManufacturerDataFilter,
  BluetoothServiceDataFilter,
} from './scanning/scan.js';
import { BluetoothUUID } from './uuid.js';

/** @type {WeakMap<object, Central>} A private field cannot be added to an object that exists already. */
const centrals = new WeakMap();

/** navigator.bluetooth, for a gateway's devices. */
export class Bluetooth extends EventTarget {
  /** @param {symbol} key */
  constructor(key) {
    requireInternal(key);
    super();
  }

  /** No device ever opens a page through the gateway. */
  get referringDevice() {
    centralOf(this);
    return null;
  }

  async getAvailability() {
    return centralOf(this).isAvailable();
  }

  async getDevices() {
    return centralOf(this).chosenDevices();
  }

  /** @param {object} [options] */
  async requestDevice(options = {}) {
    return centralOf(this).requestDevice(parseDeviceRequest(options));
  }

  /** @param {object} [options] */
  async requestLEScan(options = {}) {
    return centralOf(this).requestScan(parseScanRequest(options));
  }
}
defineInterface(Bluetooth, { events: [...DEVICE_EVENTS, 'availabilitychanged'] });

/**
 * Makes navigator.bluetooth the gateway's, in place of the browser's own if there is one.
 * @param {Gateway} [gateway]
 * @param {EventTarget} [standIn] has been navigator.bluetooth so far. It becomes the real one, and keeps its listeners.
 * @returns {Bluetooth}
 */
export function installBluetooth(gateway = new Gateway(), standIn = new EventTarget()) {
  const bluetooth = Object.setPrototypeOf(standIn, Bluetooth.prototype);
  centrals.set(bluetooth, new Central(gateway, bluetooth));
  // Handlers that the page has set so far are plain properties, which would hide the attributes.
  for (const [name, value] of Object.entries(bluetooth)) {
    delete bluetooth[name];
    bluetooth[name] = value;
  }
  const attribute = {
    get bluetooth() {
      demand(this instanceof Navigator, 'Illegal invocation');
      return bluetooth;
    },
  };
  // The stand-in is a property of the object itself, which would hide the attribute.
  Reflect.deleteProperty(navigator, 'bluetooth');
  Object.defineProperties(Navigator.prototype, Object.getOwnPropertyDescriptors(attribute));
  expose([
    Bluetooth,
    BluetoothAdvertisingEvent,
    BluetoothCharacteristicProperties,
    BluetoothDataFilter,
    BluetoothDevice,
    BluetoothLEScan,
    BluetoothLEScanFilter,
    BluetoothManufacturerDataFilter,
    BluetoothManufacturerDataMap,
    BluetoothRemoteGATTCharacteristic,
    BluetoothRemoteGATTDescriptor,
    BluetoothRemoteGATTServer,
    BluetoothRemoteGATTService,
    BluetoothServiceDataFilter,
    BluetoothServiceDataMap,
    BluetoothUUID,
    ValueEvent,
  ]);
  return bluetooth;
}

/** @param {object} bluetooth */
function centralOf(bluetooth) {
  const central = centrals.get(bluetooth);
  demand(central !== undefined, 'Illegal invocation');
  return central;
}
