/** Notifications, shared among clients and enabled again on each link. Its public types are not offered to users. */
package io.gattway.device.subscription;
