package io.gattway.calls;

import io.gattway.device.Snapshot;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Service;
import io.gattway.gatt.Text;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints a snapshot as a device file. Handles are given, so the simulated device has the same layout. */
final class SnapshotYaml {

    private final Snapshot snapshot;
    private final StringBuilder out = new StringBuilder();

    private SnapshotYaml(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    static String of(Snapshot snapshot) {
        var yaml = new SnapshotYaml(snapshot);
        yaml.device();
        return yaml.out.toString();
    }

    private void device() {
        Advertisement heard = Objects.requireNonNullElse(snapshot.device().advertisement(), Advertisement.EMPTY);
        line(0, "address", quote(snapshot.device().address()));
        line(0, "rssi", level(heard.rssi()));
        line(0, "mtu", snapshot.mtu());
        line(0, "advertisement", "");
        line(
                1,
                "name",
                Optional.ofNullable(heard.name())
                        .or(() -> Optional.ofNullable(snapshot.device().name()))
                        .map(SnapshotYaml::quote)
                        .orElse(null));
        line(1, "txPower", level(heard.txPower()));
        line(
                1,
                "serviceUuids",
                heard.serviceUuids().stream().map(SnapshotYaml::quote).toList());
        line(1, "manufacturerData", data(heard.manufacturerData()));
        line(1, "serviceData", data(heard.serviceData()));
        line(0, "services", "");
        snapshot.table().services().forEach(this::service);
    }

    private void service(Service service) {
        begin(2, service);
        line(2, "primary", service.primary() ? null : false);
        line(
                2,
                "includes",
                service.includes().isEmpty()
                        ? null
                        : service.includes().stream()
                                .map(path -> quote(path.substring(path.lastIndexOf('/') + 1)))
                                .toList());
        line(2, "characteristics", service.characteristics().isEmpty() ? null : "");
        for (Characteristic characteristic : service.characteristics()) {
            begin(4, characteristic);
            line(
                    4,
                    "properties",
                    characteristic.properties().stream().map(Text::of).toList());
            line(4, "descriptors", characteristic.descriptors().isEmpty() ? null : "");
            characteristic.descriptors().forEach(descriptor -> begin(6, descriptor));
        }
    }

    private void begin(int depth, Attribute attribute) {
        line(depth - 1, "- uuid", quote(attribute.uuid()));
        line(depth, "handle", attribute.handle());
        line(
                depth,
                "hex",
                Optional.ofNullable(snapshot.values().get(attribute.handle()))
                        .map(SnapshotYaml::quote)
                        .orElse(null));
        GattException refusal = snapshot.refusals().get(attribute.handle());
        if (refusal != null && refusal.code() == ErrorCode.PAIRING_REQUIRED) {
            line(depth, "encrypted", true);
        } else if (refusal != null) {
            line(depth, "refuse", "{read: " + refusal.facts().getOrDefault("attCode", Att.UNLIKELY_ERROR) + "}");
        }
    }

    private void line(int depth, String key, @Nullable Object value) {
        if (value != null) {
            out.append(("  ".repeat(depth) + key + ": " + value).stripTrailing())
                    .append('\n');
        }
    }

    /** Keeps a level in dBm within what a device file takes. */
    private static @Nullable Integer level(@Nullable Integer dbm) {
        return dbm == null ? null : Math.max(Advertisement.MIN_DBM, Math.min(Advertisement.MAX_DBM, dbm));
    }

    private static String data(Map<String, Bytes> data) {
        return data.entrySet().stream()
                .map(entry -> quote(entry.getKey()) + ": " + quote(entry.getValue()))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    /** A device chooses its name, so all but plain ASCII is escaped. */
    private static String quote(Object text) {
        return text.toString()
                .codePoints()
                .mapToObj(c ->
                        c < ' ' || c > '~' || c == '"' || c == '\\' ? "\\U%08x".formatted(c) : Character.toString(c))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
