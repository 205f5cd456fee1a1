/** BlueZ over D-Bus. Every BlueZ quirk ends here. */
package io.gattway.radio.bluez;
