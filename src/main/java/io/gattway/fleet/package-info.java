/** The optional fleet of gateways on NATS. Its public types are not offered to users. */
package io.gattway.fleet;
