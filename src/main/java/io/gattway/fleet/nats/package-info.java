/** Messaging through the library jnats. */
package io.gattway.fleet.nats;
