package io.gattway.devicefile;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import io.gattway.yaml.YamlNode;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A device as its file describes it.
 *
 * @param source the file, for messages
 * @param advertisement with the signal at which the device is heard
 * @param interval the time between advertisements
 * @param latency how long connecting and each operation take
 * @param dropLinkAfter if given, each link ends after so long
 * @param behaviours by handle, for each characteristic and descriptor
 */
public record DeviceFile(
        String source,
        DeviceAddress address,
        Advertisement advertisement,
        Duration interval,
        boolean connectable,
        int mtu,
        Duration latency,
        @Nullable Duration dropLinkAfter,
        PairingSpec pairing,
        AttributeTable table,
        Map<Integer, Behaviour> behaviours) {

    /** Fails with {@code invalid-request}, and a detail that gives the source, the line and the cause. */
    public static DeviceFile parse(String source, byte[] content) {
        return DeviceFileParser.parse(source, YamlNode.parse(source, content));
    }
}
