/** The one order in which the gateway's state changes, with its clock, timers and leases. */
package io.gattway.loop;
