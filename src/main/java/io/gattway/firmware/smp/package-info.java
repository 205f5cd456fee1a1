/** Updates over MCUmgr's Simple Management Protocol, for devices that boot with MCUboot. */
@NullMarked
package io.gattway.firmware.smp;

import org.jspecify.annotations.NullMarked;
