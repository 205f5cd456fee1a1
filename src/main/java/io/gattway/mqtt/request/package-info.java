/** The calls that come in over MQTT. Its public types are not offered to users. */
package io.gattway.mqtt.request;
