/** What BlueZ's D-Bus API does not offer, through Linux's Bluetooth sockets and JNA. */
@NullMarked
package io.gattway.radio.bluez.sockets;

import org.jspecify.annotations.NullMarked;
