/** Connecting to a device, pairing with it and disconnecting. Its public types are not offered to users. */
package io.gattway.radio.bluez.connection;
