/**
 * The peripheral role: the GATT applications and advertisements that BlueZ hosts for us.
 * Its public types are not offered to users.
 */
package io.gattway.radio.bluez.peripheral;
