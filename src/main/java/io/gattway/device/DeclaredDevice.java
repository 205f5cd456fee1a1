package io.gattway.device;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One item of {@code gattway.devices}: a device's settings as the configuration spells them. */
public record DeclaredDevice(
        @Nullable String address,
        @Nullable String alias,
        @Nullable Boolean keepConnected,
        @Nullable String adapter,
        @Nullable List<Watched> watch,
        @Nullable String bthomeKey) {

    /** One item of its {@code watch}. */
    public record Watched(@Nullable String path, @Nullable Duration every) {}

    /** Reads an address from the configuration, where YAML may have taken it for a number in base 60. */
    static DeviceAddress parseAddress(@Nullable String text) {
        return DeviceAddress.tryParse(Objects.requireNonNullElse(text, ""))
                .orElseThrow(
                        () -> GattException.invalid(
                                "An address must be like AA:BB:CC:DD:EE:FF. In YAML put it in quotes, or its digits may be taken for a number."));
    }

    public static void requireAddressesOrAliases(List<String> devices) {
        devices.stream().filter(device -> !DeviceSettings.couldBeAlias(device)).forEach(DeclaredDevice::parseAddress);
    }

    Optional<Bytes> key() {
        if (bthomeKey != null && !bthomeKey.matches("\\p{XDigit}{32}")) {
            throw GattException.invalid(
                    "gattway.devices: The bthome-key of %s must be 32 hex digits. In YAML put it in quotes."
                            .formatted(address));
        }
        return Optional.ofNullable(bthomeKey).map(Bytes::parseHex);
    }

    /** It leaves out the key. */
    @Override
    public String toString() {
        return "DeclaredDevice[" + address + "]";
    }

    DeviceSettings settings() {
        return new DeviceSettings(
                alias,
                keepConnected,
                adapter,
                watch == null
                        ? null
                        : watch.stream()
                                .map(item -> new Watch(
                                        AttributePath.parse(Objects.requireNonNullElse(item.path(), "")), item.every()))
                                .toList());
    }
}
