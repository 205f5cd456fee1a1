// Plain Web Bluetooth. It runs unchanged on a browser's own.

/**
 * @param {string} id
 * @param {string} text
 */
function show(id, text) {
  /** @type {HTMLElement} */ (document.getElementById(id)).textContent = text;
}

/** @param {DataView} value a Heart Rate Measurement, whose first flag says whether the rate takes two bytes */
function rateIn(value) {
  return value.getUint8(0) & 1 ? value.getUint16(1, true) : value.getUint8(1);
}

async function connect() {
  /** @type {import('../bluetooth/bluetooth.js').Bluetooth} */
  const bluetooth = Reflect.get(navigator, 'bluetooth');
  const device = await bluetooth.requestDevice({ filters: [{ services: ['heart_rate'] }] });
  device.addEventListener('gattserverdisconnected', () => show('status', 'Disconnected.'));
  const server = await device.gatt.connect();
  const service = await server.getPrimaryService('heart_rate');
  const measurement = await service.getCharacteristic('heart_rate_measurement');
  measurement.addEventListener('characteristicvaluechanged', () => {
    show('rate', String(rateIn(/** @type {DataView} */ (measurement.value))));
  });
  await measurement.startNotifications();
  show('status', `Connected to ${device.name}.`);
}

document.getElementById('connect')?.addEventListener('click', () => {
  connect().catch((error) => show('status', error.message));
});
