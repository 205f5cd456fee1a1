/** Devices' settings: storing them, and acting on them. Its public types are not offered to users. */
package io.gattway.device.settings;
