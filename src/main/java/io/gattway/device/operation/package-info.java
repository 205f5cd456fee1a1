/** One class for each thing that a caller can have done on a device. Its public types are not offered to users. */
package io.gattway.device.operation;
