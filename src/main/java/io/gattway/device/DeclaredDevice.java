package io.gattway.device;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One item of {@code gattway.devices}: a device's settings as the configuration spells them. */
public record DeclaredDevice(
        @Nullable String address,
        @Nullable String alias,
        @Nullable Boolean keepConnected,
        @Nullable String adapter,
        @Nullable List<Watched> watch) {

    /** One item of its {@code watch}. */
    public record Watched(@Nullable String path, @Nullable Duration every) {}

    /** Reads an address from the configuration, where YAML may have taken it for a number in base 60. */
    public static DeviceAddress parseAddress(@Nullable String text) {
        return DeviceAddress.tryParse(Objects.requireNonNullElse(text, ""))
                .orElseThrow(
                        () -> GattException.invalid(
                                "An address must be like AA:BB:CC:DD:EE:FF. In YAML put it in quotes, or its digits may be taken for a number."));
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
