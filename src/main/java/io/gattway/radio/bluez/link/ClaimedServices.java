package io.gattway.radio.bluez.link;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.radio.bluez.client.BluezVersion;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The services that BlueZ's plug-ins keep for themselves. From 5.80 it shows them, and refuses writes. */
final class ClaimedServices {

    /** GAP, device information, battery, HID, scan parameters, LE Audio, hearing aids and MIDI. */
    private static final Set<BleUuid> CLAIMED = Stream.of(
                    "1800 180a 180f 1812 1813 1844 1846 1849 184d 184f 1850 fdf0 03b80e5a-ede8-4b33-a751-6ce34ec4c700"
                            .split(" "))
            .map(BleUuid::parse)
            .collect(Collectors.toUnmodifiableSet());

    private ClaimedServices() {}

    /** A release that does not give its number is taken for a recent one. */
    static boolean areReadOnlyIn(Optional<BluezVersion> version) {
        return version.map(known -> known.isAtLeast(new BluezVersion(5, 80))).orElse(true);
    }

    static boolean include(BleUuid service) {
        return CLAIMED.contains(service);
    }

    static GattException refusal(BleUuid service) {
        return ErrorCode.OPERATION_NOT_SUPPORTED
                .because(
                        "BlueZ keeps the service %s for one of its plug-ins, and refused the write itself. Set 'ExportClaimedServices = read-write' under [GATT] in /etc/bluetooth/main.conf, and restart bluetoothd."
                                .formatted(service))
                .with(Outcome.NOT_SENT);
    }
}
