/** A radio with simulated devices, for the demo and for tests. */
package io.gattway.radio.sim;
