/** Where the MQTT bridge and the fleet meet, so that neither loads the other's classes. */
package io.gattway.publishing;
