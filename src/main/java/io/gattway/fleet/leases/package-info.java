/** What only one gateway may do at a time, decided by compare-and-set in NATS. */
package io.gattway.fleet.leases;
