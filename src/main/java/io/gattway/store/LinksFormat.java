package io.gattway.store;

import io.gattway.device.Storage.LinkRecord;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** The format of {@code links.json}. */
final class LinksFormat {

    private static final String KEY = "links";

    private LinksFormat() {}

    static byte[] write(LinkRecord record) {
        Map<String, String> connecting = new TreeMap<>();
        record.connecting().forEach((device, since) -> connecting.put(device.toString(), since.toString()));
        Map<String, Object> links = new LinkedHashMap<>();
        links.put("stackRun", record.stackRun());
        links.put(
                "open",
                record.open().stream().sorted().map(DeviceAddress::toString).toList());
        links.put("connecting", connecting);
        return Documents.of(KEY, links);
    }

    static LinkRecord read(byte[] file) {
        JsonNode links = Documents.object(Documents.open(file, KEY), KEY, "stackRun", "open", "connecting");
        Map<DeviceAddress, Instant> connecting = new LinkedHashMap<>();
        Documents.expect(links.path("connecting"), JsonNode::isObject, "connecting", "an object")
                .forEachEntry((device, since) ->
                        connecting.put(DeviceAddress.parse(device), instant(Documents.text(since, "A time"))));
        return new LinkRecord(
                Documents.text(links.path("stackRun"), "stackRun"),
                Documents.items(links.path("open"), "open")
                        .map(device -> DeviceAddress.parse(Documents.text(device, "An address")))
                        .collect(Collectors.toSet()),
                connecting);
    }

    private static Instant instant(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw GattException.invalid(Text.quote(text) + " is not a time.");
        }
    }
}
