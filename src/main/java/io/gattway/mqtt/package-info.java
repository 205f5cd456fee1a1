/** The optional bridge to an MQTT broker. Its public types are not offered to users. */
package io.gattway.mqtt;
