/** Which gateway has each device's link and queue, and when another takes over. */
package io.gattway.fleet.owners;
