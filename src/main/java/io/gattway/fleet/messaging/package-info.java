/** What the fleet needs of NATS, and the form of its messages. */
package io.gattway.fleet.messaging;
