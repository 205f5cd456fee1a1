/** Staying connected to a broker, and sending to it within bounds. Its public types are not offered to users. */
package io.gattway.mqtt.broker;
