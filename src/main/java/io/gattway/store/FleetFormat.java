package io.gattway.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.fleet.settings.Base;
import io.gattway.fleet.settings.History;
import io.gattway.fleet.settings.Ledger;
import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The format of {@code fleet.json}. It has records of its own, so that no change elsewhere can alter it. */
final class FleetFormat {
    private static final String KEY = "fleet";

    private record StoredFleet(
            String epoch,
            Map<String, StoredBase> agreed,
            Map<String, StoredBase> arriving,
            List<StoredClash> clashes) {}

    private record StoredBase(Map<String, String> hashes, Map<String, List<String>> history) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredClash(
            DeviceAddress device,
            String setting,
            @Nullable JsonNode lost,
            @Nullable String inForce,
            @Nullable Boolean aliasTaken) {}

    private FleetFormat() {}

    static byte[] write(Ledger ledger) {
        return Documents.of(
                KEY,
                new StoredFleet(
                        ledger.epoch(),
                        stored(ledger.agreed()),
                        stored(ledger.arriving()),
                        ledger.losses().stream().map(FleetFormat::stored).toList()));
    }

    private static Map<String, StoredBase> stored(Map<DeviceAddress, Base> bases) {
        Map<String, StoredBase> sorted = new TreeMap<>();
        bases.forEach((device, base) -> sorted.put(
                device.toString(),
                new StoredBase(
                        new TreeMap<>(base.hashes()),
                        new TreeMap<>(base.history().marks()))));
        return sorted;
    }

    private static StoredClash stored(Loss loss) {
        return new StoredClash(
                loss.device(),
                loss.setting(),
                loss.value() == null ? null : Json.readOwn(loss.value().getBytes(UTF_8)),
                loss.inForce(),
                loss.isAliasTaken() ? true : null);
    }

    static Ledger read(byte[] file) {
        JsonNode fleet = Documents.object(Documents.open(file, KEY), KEY, "epoch", "agreed", "arriving", "clashes");
        return new Ledger(
                Documents.text(fleet.path("epoch"), "epoch"),
                bases(fleet, "agreed"),
                bases(fleet, "arriving"),
                Documents.items(fleet.path("clashes"), "clashes")
                        .map(FleetFormat::loss)
                        .toList());
    }

    private static Map<DeviceAddress, Base> bases(JsonNode fleet, String field) {
        Map<DeviceAddress, Base> devices = new HashMap<>();
        Documents.expect(fleet.path(field), JsonNode::isObject, field, "an object")
                .forEachEntry((address, device) -> devices.put(DeviceAddress.parse(address), base(device)));
        return devices;
    }

    private static Base base(JsonNode node) {
        JsonNode device = Documents.object(node, "A device", "hashes", "history");
        Map<String, String> hashes = new HashMap<>();
        Documents.expect(device.path("hashes"), JsonNode::isObject, "hashes", "an object")
                .forEachEntry((setting, hash) -> hashes.put(setting, Documents.text(hash, "A hash")));
        Map<String, List<String>> marks = new HashMap<>();
        Documents.expect(device.path("history"), JsonNode::isObject, "history", "an object")
                .forEachEntry((setting, list) -> marks.put(
                        setting,
                        Documents.items(list, "A history")
                                .map(mark -> Documents.text(mark, "A mark"))
                                .toList()));
        return new Base(hashes, new History(marks));
    }

    private static Loss loss(JsonNode node) {
        JsonNode clash = Documents.object(node, "A clash", "device", "setting", "lost", "inForce", "aliasTaken");
        return new Loss(
                DeviceAddress.parse(Documents.text(clash.path("device"), "device")),
                Documents.text(clash.path("setting"), "setting"),
                clash.optional("lost").map(JsonNode::toString).orElse(null),
                Documents.optionalText(clash, "inForce").orElse(null),
                clash.optional("aliasTaken")
                        .map(flag -> Documents.flag(flag, "aliasTaken"))
                        .orElse(false));
    }
}
