/** Pairing, and the prompts that come with it. Its public types are not offered to users. */
package io.gattway.device.pairing;
