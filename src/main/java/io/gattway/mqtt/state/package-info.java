/** Which devices go to MQTT, and what is said of each. Its public types are not offered to users. */
package io.gattway.mqtt.state;
