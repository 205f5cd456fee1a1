package io.gattway.devicefile;

import io.gattway.gatt.BleUuid;
import java.time.Duration;

/** How a simulated device takes new firmware. */
public sealed interface FirmwareSpec permits SmpSpec, NordicDfuSpec {

    /** How long it is silent after a reset. */
    Duration bootTime();

    /** The characteristic through which an update starts. */
    BleUuid entry();
}
