package io.gattway.firmware;

import io.gattway.spool.Spool;
import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings under {@code gattway.firmware}.
 *
 * @param maxUpdates Most firmware files at once, whether they are arriving or being sent to a device.
 * @param maxSize Largest firmware file, and the most that a zip may unpack to.
 * @param stallTimeout How long an update may make no progress, as while its device restarts or is out of reach.
 */
public record FirmwareSettings(
        @DefaultValue("4") int maxUpdates,
        @DefaultValue("16MB") DataSize maxSize,
        @DefaultValue("3m") Duration stallTimeout) {

    public Spool.Limits limits() {
        long bytes = Math.min(maxSize.toBytes(), Integer.MAX_VALUE);
        return new Spool.Limits(
                maxUpdates,
                bytes,
                "%d firmware files are arriving or being sent to devices. Wait for one to end, or raise gattway.firmware.max-updates."
                        .formatted(maxUpdates),
                "The file is larger than %d bytes. Raise gattway.firmware.max-size if that is right.".formatted(bytes));
    }
}
