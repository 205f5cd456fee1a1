/** The layouts of open standards: the Bluetooth SIG's, BTHome's and the beacons'. Its public types are not offered to users. */
package io.gattway.codec.standard;
