/** The device's side of firmware updates, apart from any radio: Zephyr's MCUmgr with MCUboot, and Nordic Secure DFU. */
package io.gattway.radio.sim.update;
