// A classic script, so that navigator.bluetooth is the gateway's before the page's next script runs. Modules load later.
(() => {
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const moduleUrl = new URL('bluetooth/bluetooth.js', script.src);

  /** @type {Promise<import('./bluetooth/bluetooth.js').Bluetooth>} */
  const loaded = import(moduleUrl.href).then(
    (module) => module.installBluetooth(undefined, standIn),
    () => {
      const advice = `The gateway refused this page. Add ${location.origin} to gattway.allowed-origins.`;
      throw new DOMException(advice, 'SecurityError');
    },
  );
  // The page may not call the API for a long time, and must not meet an unhandled rejection until then.
  loaded.catch((error) => console.error(error.message));

  const standIn = Object.assign(new EventTarget(), {
    getAvailability: async () => (await loaded).getAvailability(),
    getDevices: async () => (await loaded).getDevices(),
    requestDevice: async (/** @type {import('./bluetooth/filters.js').RequestOptions} */ options) =>
      (await loaded).requestDevice(options),
  });
  Object.defineProperty(navigator, 'bluetooth', { value: standIn, configurable: true });
})();
