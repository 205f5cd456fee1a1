/** The connection to a D-Bus bus, and its messages. Its public types are not offered to users. */
package io.gattway.radio.bluez.dbus;
