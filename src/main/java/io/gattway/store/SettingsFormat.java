package io.gattway.store;

import static java.time.Duration.ofMillis;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.device.DeviceSettings;
import io.gattway.device.Storage.Entry;
import io.gattway.device.Watch;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The format of {@code devices.json}. It has records of its own, so that no change elsewhere can alter it. */
final class SettingsFormat {

    private static final String KEY = "devices";

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredDevice(
            @Nullable String alias,
            @Nullable Boolean keepConnected,
            @Nullable String adapter,
            @Nullable List<StoredWatch> watch,
            @Nullable DeviceAddress formerly) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredWatch(AttributePath path, @Nullable Long everyMillis) {}

    private SettingsFormat() {}

    static byte[] write(Map<DeviceAddress, Entry> entries) {
        Map<String, StoredDevice> devices = new TreeMap<>();
        entries.forEach((address, entry) -> {
            DeviceSettings settings = entry.settings();
            List<StoredWatch> watches = settings.watch() == null
                    ? null
                    : settings.watch().stream()
                            .map(watch -> new StoredWatch(
                                    watch.path(),
                                    watch.every() == null ? null : watch.every().toMillis()))
                            .toList();
            devices.put(
                    address.toString(),
                    new StoredDevice(
                            settings.alias(), settings.keepConnected(), settings.adapter(), watches, entry.formerly()));
        });
        return Documents.of(KEY, devices);
    }

    static Map<DeviceAddress, Entry> read(byte[] file) {
        Map<DeviceAddress, Entry> entries = new TreeMap<>();
        Documents.expect(Documents.open(file, KEY), JsonNode::isObject, KEY, "an object")
                .forEachEntry((address, device) -> {
                    try {
                        if (entries.put(DeviceAddress.parse(address), entry(device)) != null) {
                            throw GattException.invalid("It is there twice.");
                        }
                    } catch (GattException e) {
                        throw e.at(Text.quote(address));
                    }
                });
        return entries;
    }

    private static Entry entry(JsonNode node) {
        JsonNode device = Documents.object(node, "A device", "alias", "keepConnected", "adapter", "watch", "formerly");
        var settings = new DeviceSettings(
                Documents.optionalText(device, "alias").orElse(null),
                device.optional("keepConnected")
                        .map(flag -> Documents.flag(flag, "keepConnected"))
                        .orElse(null),
                Documents.optionalText(device, "adapter").orElse(null),
                device.optional("watch")
                        .map(list -> Documents.items(list, "watch")
                                .map(SettingsFormat::watch)
                                .toList())
                        .orElse(null));
        return new Entry(
                settings,
                Documents.optionalText(device, "formerly")
                        .map(DeviceAddress::parse)
                        .orElse(null));
    }

    private static Watch watch(JsonNode node) {
        JsonNode watch = Documents.object(node, "A watch", "path", "everyMillis");
        return new Watch(
                AttributePath.parse(Documents.text(watch.path("path"), "path")),
                watch.optional("everyMillis")
                        .map(millis -> ofMillis(Documents.expect(
                                        millis,
                                        number -> number.isInt() || number.isLong(),
                                        "everyMillis",
                                        "a whole number")
                                .asLong()))
                        .orElse(null));
    }
}
