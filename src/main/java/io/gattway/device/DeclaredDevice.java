package io.gattway.device;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.ConstructorBinding;

/** One item of {@code gattway.devices}: a device's settings as the configuration spells them. */
public record DeclaredDevice(
        @Nullable String address,
        @Nullable String alias,
        @Nullable Boolean keepConnected,
        @Nullable String adapter,
        @Nullable List<Watched> watch,
        @Nullable String bthomeKey,
        @Nullable String key,
        @Nullable List<Map<String, Object>> setup,
        @Nullable Boolean useProfile,
        @Nullable Boolean publish,
        @Nullable LinkRequest connection) {
    /** One item of its {@code watch}. */
    public record Watched(
            @Nullable String path,
            @Nullable Duration every,
            @Nullable List<Map<String, Object>> steps,
            @Nullable Boolean force) {
        @ConstructorBinding
        public Watched {}

        public Watched(@Nullable String path, @Nullable Duration every) {
            this(path, every, null, null);
        }

        private Watch toWatch() {
            return new Watch(path == null ? null : AttributePath.parse(path), every, DeclaredSteps.parse(steps), force);
        }

        /** It leaves out the steps. */
        @Override
        public String toString() {
            return "Watched[path=" + path + ", every=" + every + "]";
        }
    }

    @ConstructorBinding
    public DeclaredDevice {}

    public DeclaredDevice(
            @Nullable String address,
            @Nullable String alias,
            @Nullable Boolean keepConnected,
            @Nullable String adapter,
            @Nullable List<Watched> watch,
            @Nullable String bthomeKey) {
        this(address, alias, keepConnected, adapter, watch, bthomeKey, null, null, null, null, null);
    }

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

    /** It leaves out the key and the steps. */
    @Override
    public String toString() {
        return "DeclaredDevice[" + address + "]";
    }

    DeviceConfig config() {
        List<Watch> watches = watch == null
                ? null
                : IntStream.range(0, watch.size())
                        .mapToObj(i -> at("watch[" + i + "]", watch.get(i)::toWatch))
                        .toList();
        return new DeviceConfig(
                new DeviceSettings(alias, keepConnected, adapter, watches),
                at("setup", () -> DeclaredSteps.parse(setup)),
                useProfile,
                eitherKey(),
                publish,
                connection == null ? null : at("connection", connection::checked));
    }

    private @Nullable DeviceKey eitherKey() {
        if (bthomeKey != null && key != null) {
            throw GattException.invalid("Give key or bthome-key, not both.");
        }
        if (bthomeKey != null && !bthomeKey.matches("\\p{XDigit}{32}")) {
            throw GattException.invalid(
                    "The bthome-key of %s must be 32 hex digits. In YAML put it in quotes.".formatted(address));
        }
        String given = key != null ? key : bthomeKey;
        return given == null ? null : at("key", () -> DeviceKey.parse(given));
    }

    private static <T extends @Nullable Object> T at(String place, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (GattException e) {
            throw e.at(place);
        }
    }
}
