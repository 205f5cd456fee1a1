/** Home Assistant's discovery messages. Its public types are not offered to users. */
package io.gattway.mqtt.homeassistant;
