/** BlueZ's object tree, kept current from its signals. Its public types are not offered to users. */
package io.gattway.radio.bluez.objects;
