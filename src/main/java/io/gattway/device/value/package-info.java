/** What a device's values mean, which are remembered, and who may veto a call. Its public types are not offered to users. */
package io.gattway.device.value;
