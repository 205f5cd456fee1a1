/** Updates over the Secure DFU of Nordic's nRF5 SDK. */
@NullMarked
package io.gattway.firmware.nordic;

import org.jspecify.annotations.NullMarked;
