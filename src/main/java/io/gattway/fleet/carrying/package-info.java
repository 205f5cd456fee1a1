/** Carries each call on a device to the gateway that owns it, and keeps its streams going when the owner changes. */
package io.gattway.fleet.carrying;
