/** One operation at a time on a device. Its public types are not offered to users. */
package io.gattway.device.queue;
