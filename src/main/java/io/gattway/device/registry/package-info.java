/** Puts each device together from the parts below, and finds it by address or alias. Its public types are not offered to users. */
package io.gattway.device.registry;
