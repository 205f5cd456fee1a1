/** Calls to bluetoothd, and what its errors and its version mean. Its public types are not offered to users. */
package io.gattway.radio.bluez.client;
