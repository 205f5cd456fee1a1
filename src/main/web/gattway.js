// The browser client. Where the browser has no Web Bluetooth, importing it also supplies that.
import { installBluetooth } from './bluetooth/bluetooth.js';

export { Gateway } from './client/gateway.js';
export { GatewayError } from './client/error.js';
export { fromHex, toHex } from './client/bytes.js';
export { installBluetooth };

if (typeof document !== 'undefined' && !('bluetooth' in navigator)) {
  installBluetooth();
}
