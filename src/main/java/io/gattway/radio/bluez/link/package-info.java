/** The GATT client on one link: its table, requests and notifications. Its public types are not offered to users. */
package io.gattway.radio.bluez.link;
