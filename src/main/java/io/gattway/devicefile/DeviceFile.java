package io.gattway.devicefile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.yaml.YamlNode;
import java.time.Duration;
import java.util.List;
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
 * @param sleep if given, it is awake only part of the time
 * @param firmware if given, it takes updates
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
        Map<Integer, Behaviour> behaviours,
        Hosting hosting,
        @Nullable Sleep sleep,
        @Nullable FirmwareSpec firmware,
        LinkSpec link) {

    static final int DEFAULT_RSSI = -60;
    static final int DEFAULT_MTU = 247;
    static final Duration DEFAULT_INTERVAL = ofMillis(500);
    static final Duration DEFAULT_LATENCY = ofMillis(10);

    /** A device that takes no updates, and has no channels. */
    public DeviceFile(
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
            Map<Integer, Behaviour> behaviours,
            Hosting hosting,
            @Nullable Sleep sleep) {
        this(
                source,
                address,
                advertisement,
                interval,
                connectable,
                mtu,
                latency,
                dropLinkAfter,
                pairing,
                table,
                behaviours,
                hosting,
                sleep,
                null,
                LinkSpec.DEFAULT);
    }

    /** One that never sleeps either. */
    public DeviceFile(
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
            Map<Integer, Behaviour> behaviours,
            Hosting hosting) {
        this(
                source,
                address,
                advertisement,
                interval,
                connectable,
                mtu,
                latency,
                dropLinkAfter,
                pairing,
                table,
                behaviours,
                hosting,
                null);
    }

    /** Fails with {@code invalid-request}, and a detail that gives the source, the line and the cause. */
    public static DeviceFile parse(String source, byte[] content) {
        return DeviceFileParser.parse(source, YamlNode.parse(source, content), null);
    }

    /** The same for a file that is to be hosted, which needs no address. */
    public static DeviceFile parseHosted(String source, String text) {
        return DeviceFileParser.parse(source, YamlNode.parse(source, text.getBytes(UTF_8)), new DeviceAddress(0));
    }

    /** A device that has the defaults for all else. */
    public static DeviceFile of(
            String source,
            DeviceAddress address,
            Advertisement advertisement,
            boolean connectable,
            List<Declaration> declarations,
            Map<Integer, Behaviour> behaviours) {
        return new DeviceFile(
                source,
                address,
                advertisement.withRssi(DEFAULT_RSSI),
                DEFAULT_INTERVAL,
                connectable,
                DEFAULT_MTU,
                DEFAULT_LATENCY,
                null,
                PairingSpec.JUST_WORKS,
                AttributeTable.of(address, declarations),
                behaviours,
                Hosting.DEFAULT);
    }
}
