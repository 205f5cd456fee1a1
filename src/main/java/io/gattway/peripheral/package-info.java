/** The other role: GATT servers and beacons that the gateway hosts. Its state lives on the loop. */
package io.gattway.peripheral;
