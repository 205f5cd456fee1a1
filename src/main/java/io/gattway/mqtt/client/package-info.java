/** A broker behind HiveMQ's client library. Its public types are not offered to users. */
package io.gattway.mqtt.client;
