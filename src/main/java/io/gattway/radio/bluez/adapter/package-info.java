/** BlueZ's adapters and our scans on them. Its public types are not offered to users. */
package io.gattway.radio.bluez.adapter;
