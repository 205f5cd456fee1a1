/** The pairing agent, and its place among BlueZ's agents. Its public types are not offered to users. */
package io.gattway.radio.bluez.agent;
