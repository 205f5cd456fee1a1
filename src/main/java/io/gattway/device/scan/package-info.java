/** What has been heard of a device. Its public types are not offered to users. */
package io.gattway.device.scan;
