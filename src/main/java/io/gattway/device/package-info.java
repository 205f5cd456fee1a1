/**
 * The device manager: adapters, scans, links, the queue and subscriptions. {@link
 * io.gattway.device.Gateway} is the way in. Public methods may be called from any thread; all else
 * runs on the loop.
 */
package io.gattway.device;
