// A classic script, so that navigator.bluetooth is the gateway's before the page's next script runs. Modules load
// later, so this has stand-ins for what a page may use until then.
(() => {
  const EVENTS = `advertisementreceived availabilitychanged characteristicvaluechanged gattserverdisconnected
    serviceadded servicechanged serviceremoved`.split(/\s+/);

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);

  /** @type {Promise<import('./bluetooth/bluetooth.js').Bluetooth>} */
  const loaded = import(new URL('bluetooth/bluetooth.js', script.src).href).then(
    // The page may have called installBluetooth meanwhile, with a gateway or a token of its own.
    (module) => (current() === standIn ? module.installBluetooth(undefined, standIn) : current()),
    () => Promise.reject(new DOMException(advice(), 'SecurityError')),
  );
  // The page may not call the API for a long time, and must not meet an unhandled rejection until then.
  loaded.catch((error) => console.error(error.message));

  const standIn = Object.setPrototypeOf(new EventTarget(), {
    __proto__: EventTarget.prototype,
    [Symbol.toStringTag]: 'Bluetooth',
    ...Object.fromEntries(EVENTS.map((type) => [`on${type}`, null])),
    referringDevice: null,
    getAvailability: () => loaded.then((bluetooth) => bluetooth.getAvailability()).catch(() => false),
    getDevices: async () => (await loaded).getDevices(),
    requestDevice: async (options = {}) => (await loaded).requestDevice(options),
    requestLEScan: async (options = {}) => (await loaded).requestLEScan(options),
  });
  Object.defineProperty(navigator, 'bluetooth', { value: standIn, configurable: true });

  // A browser's own BluetoothUUID gives the same answers, and knows the names too.
  if (!('BluetoothUUID' in globalThis)) {
    const value = { canonicalUUID: uuidOf, getService: uuidOf, getCharacteristic: uuidOf, getDescriptor: uuidOf };
    Object.defineProperty(globalThis, 'BluetoothUUID', { value, writable: true, configurable: true });
  }

  function current() {
    return Reflect.get(navigator, 'bluetooth');
  }

  /** @param {string | number} name */
  function uuidOf(name) {
    if (typeof name === 'number') {
      return `${(name >>> 0).toString(16).padStart(8, '0')}-0000-1000-8000-00805f9b34fb`;
    }
    if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(name)) {
      return name;
    }
    throw new TypeError(
      `'${name}' cannot be looked up yet. Give its number, or await navigator.bluetooth.getDevices().`,
    );
  }

  /** A browser does not say why a module has not loaded, but it is nearly always the page's origin. */
  function advice() {
    if (location.protocol === 'file:') {
      return (
        'The gateway cannot allow a page that is opened as a file, as any website can pose as one. ' +
        'Put the page in a folder of its own, run "python3 -m http.server --bind 127.0.0.1 8000" there, ' +
        'add http://localhost:8000 to gattway.allowed-origins, and open the page from that address.'
      );
    }
    if (window.origin === 'null') {
      return (
        'The gateway cannot allow a page that has no origin, such as one in a sandboxed frame. ' +
        "Open the page in a tab of its own, and add that tab's origin to gattway.allowed-origins."
      );
    }
    return `The gateway refused this page. Add ${window.origin} to gattway.allowed-origins.`;
  }
})();
