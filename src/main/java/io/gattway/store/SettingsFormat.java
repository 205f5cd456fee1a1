package io.gattway.store;

import static java.time.Duration.ofMillis;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.device.Baseline;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceKey;
import io.gattway.device.DeviceSettings;
import io.gattway.device.LinkRequest;
import io.gattway.device.Routine;
import io.gattway.device.Storage.Entry;
import io.gattway.device.Watch;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import io.gattway.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The format of {@code devices.json}. It has records of its own, so that no change elsewhere can alter it; only steps
 * and {@code connection} are as in the API. Version 2 adds fields to version 1, and is written only if one of them is in use.
 */
final class SettingsFormat {
    private static final String KEY = "devices";
    private static final int LATEST = 2;

    /** Those of a device. */
    static final Set<String> FIELDS = Set.of(
            "alias",
            "keepConnected",
            "adapter",
            "watch",
            "formerly",
            "setup",
            "useProfile",
            "key",
            "publish",
            "connection",
            "baselines");

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredDevice(
            @Nullable String alias,
            @Nullable Boolean keepConnected,
            @Nullable String adapter,
            @Nullable List<StoredWatch> watch,
            @Nullable DeviceAddress formerly,
            @Nullable JsonNode setup,
            @Nullable Boolean useProfile,
            @Nullable Bytes key,
            @Nullable Boolean publish,
            @Nullable LinkRequest connection,
            @Nullable Map<String, StoredBaseline> baselines) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredWatch(
            @Nullable AttributePath path,
            @Nullable Long everyMillis,
            @Nullable JsonNode steps,
            @Nullable Boolean force) {}

    private record StoredBaseline(String layout, Set<String> twins) {}

    private SettingsFormat() {}

    static byte[] write(Map<DeviceAddress, Entry> entries) {
        Map<String, StoredDevice> devices = new TreeMap<>();
        entries.forEach((address, entry) -> devices.put(address.toString(), stored(entry)));
        return Documents.of(KEY, devices, fitsVersion1(entries) ? 1 : LATEST);
    }

    /** If so, it holds no secret either. */
    static boolean fitsVersion1(Map<DeviceAddress, Entry> entries) {
        return entries.values().stream()
                .allMatch(entry -> entry.equals(new Entry(entry.settings(), entry.formerly()))
                        && entry.config().watches().stream()
                                .allMatch(watch -> watch.steps() == null && watch.force() == null));
    }

    private static StoredDevice stored(Entry entry) {
        DeviceConfig config = entry.config();
        DeviceSettings settings = config.settings();
        Map<String, StoredBaseline> baselines = new TreeMap<>();
        entry.baselines()
                .forEach((id, baseline) ->
                        baselines.put(id, new StoredBaseline(baseline.layout(), new TreeSet<>(baseline.twins()))));
        return new StoredDevice(
                settings.alias(),
                settings.keepConnected(),
                settings.adapter(),
                settings.watch() == null
                        ? null
                        : settings.watch().stream().map(SettingsFormat::stored).toList(),
                entry.formerly(),
                config.setup() == null ? null : config.setup().json(),
                config.useProfile(),
                config.key() == null ? null : config.key().bytes(),
                config.publish(),
                config.connection(),
                baselines.isEmpty() ? null : baselines);
    }

    private static StoredWatch stored(Watch watch) {
        return new StoredWatch(
                watch.path(),
                watch.every() == null ? null : watch.every().toMillis(),
                watch.steps() == null ? null : watch.steps().json(),
                watch.force());
    }

    static Map<DeviceAddress, Entry> read(byte[] file) {
        Map<DeviceAddress, Entry> entries = new TreeMap<>();
        Documents.expect(Documents.open(file, KEY, LATEST), JsonNode::isObject, KEY, "an object")
                .forEachEntry((address, device) -> {
                    try {
                        if (entries.put(DeviceAddress.parse(address), entry(device)) != null) {
                            throw GattException.invalid("It is there twice.");
                        }
                    } catch (GattException e) {
                        throw Routine.withoutPayload(e).at(Text.quote(address));
                    }
                });
        return entries;
    }

    static JsonNode json(Entry entry) {
        return Json.readOwn(Json.write(stored(entry)));
    }

    static Entry entry(JsonNode node) {
        JsonNode device = Documents.object(node, "A device", FIELDS.toArray(String[]::new));
        var settings = new DeviceSettings(
                Documents.optionalText(device, "alias").orElse(null),
                flag(device, "keepConnected"),
                Documents.optionalText(device, "adapter").orElse(null),
                device.optional("watch")
                        .map(list -> Documents.items(list, "watch")
                                .map(SettingsFormat::watch)
                                .toList())
                        .orElse(null));
        return new Entry(
                new DeviceConfig(
                        settings,
                        routine(device, "setup"),
                        flag(device, "useProfile"),
                        Arguments.ofJson(device, "A device")
                                .text("key", DeviceKey::parse)
                                .orElse(null),
                        flag(device, "publish"),
                        device.optional("connection").map(LinkRequest::parse).orElse(null)),
                Documents.optionalText(device, "formerly")
                        .map(DeviceAddress::parse)
                        .orElse(null),
                device.optional("baselines").map(SettingsFormat::baselines).orElse(Map.of()));
    }

    private static Watch watch(JsonNode node) {
        JsonNode watch = Documents.object(node, "A watch", "path", "everyMillis", "steps", "force");
        return new Watch(
                Documents.optionalText(watch, "path").map(AttributePath::parse).orElse(null),
                watch.optional("everyMillis")
                        .map(millis -> ofMillis(Documents.expect(
                                        millis,
                                        number -> number.isInt() || number.isLong(),
                                        "everyMillis",
                                        "a whole number")
                                .asLong()))
                        .orElse(null),
                routine(watch, "steps"),
                flag(watch, "force"));
    }

    private static Map<String, Baseline> baselines(JsonNode all) {
        Map<String, Baseline> baselines = new HashMap<>();
        Documents.expect(all, JsonNode::isObject, "baselines", "an object").forEachEntry((id, node) -> {
            JsonNode baseline = Documents.object(node, "A baseline", "layout", "twins");
            baselines.put(
                    id,
                    new Baseline(
                            Documents.text(baseline.path("layout"), "layout"),
                            Documents.items(baseline.path("twins"), "twins")
                                    .map(twin -> Documents.text(twin, "A twin"))
                                    .collect(Collectors.toSet())));
        });
        return baselines;
    }

    private static @Nullable Routine routine(JsonNode object, String field) {
        return object.optional(field)
                .map(steps -> Routine.parse(steps, UnaryOperator.identity()))
                .orElse(null);
    }

    private static @Nullable Boolean flag(JsonNode object, String field) {
        return object.optional(field).map(flag -> Documents.flag(flag, field)).orElse(null);
    }
}
