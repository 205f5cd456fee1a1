package io.gattway.devicefile;

import static java.time.Duration.ofMillis;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the top level of a device file. */
final class DeviceFileParser {

    private static final Duration MIN_PERIOD = ofMillis(1);

    private DeviceFileParser() {}

    /** With no fallback, the file must give an address. */
    static DeviceFile parse(String source, YamlNode root, @Nullable DeviceAddress fallback) {
        Fields file = root.fields(
                "address",
                "rssi",
                "mtu",
                "latency",
                "dropLinkAfter",
                "sleep",
                "pairing",
                "firmware",
                "link",
                "channels",
                "advertisement",
                "services",
                "adapter",
                "acceptPairing");
        DeviceAddress address = fallback == null
                ? file.require("address").as(DeviceAddress::parse)
                : file.get("address", DeviceAddress::parse).orElse(fallback);
        Fields advertised = file.find("advertisement")
                .map(node -> node.fields(
                        "name",
                        "txPower",
                        "serviceUuids",
                        "manufacturerData",
                        "serviceData",
                        "interval",
                        "connectable"))
                .orElse(new Fields(root, Map.of()));
        var advertisement = new Advertisement(
                advertised.get("name", Function.identity()).orElse(null),
                file.number("rssi", Advertisement.MIN_DBM, Advertisement.MAX_DBM)
                        .orElse(DeviceFile.DEFAULT_RSSI),
                advertised
                        .number("txPower", Advertisement.MIN_DBM, Advertisement.MAX_DBM)
                        .orElse(null),
                advertised.items("serviceUuids").stream()
                        .map(uuid -> uuid.as(BleUuid::parse))
                        .toList(),
                data(advertised, "manufacturerData", Advertisement::parseCompanyId),
                data(advertised, "serviceData", uuid -> BleUuid.parse(uuid).toString()));
        FirmwareSpec firmware = file.find("firmware").map(FirmwareParser::parse).orElse(null);
        // Nothing would answer behind the service of a hosted file.
        ServicesParser services = firmware == null || fallback != null
                ? new ServicesParser(file.items("services"))
                : FirmwareParser.withService(file.items("services"), firmware);
        return new DeviceFile(
                source,
                address,
                advertisement,
                advertised.get("interval", DeviceFileParser::period).orElse(DeviceFile.DEFAULT_INTERVAL),
                advertised
                        .get("connectable", Text::parseBoolean)
                        .orElse(!services.declarations().isEmpty()
                                || !file.items("channels").isEmpty()),
                file.number("mtu", Att.MIN_MTU, 517).orElse(DeviceFile.DEFAULT_MTU),
                file.get("latency", Text::parseDuration).orElse(DeviceFile.DEFAULT_LATENCY),
                file.get("dropLinkAfter", DeviceFileParser::period).orElse(null),
                file.find("pairing").map(PairingSpec::parse).orElse(PairingSpec.JUST_WORKS),
                AttributeTable.of(address, services.declarations()),
                services.behaviours(),
                Hosting.parse(file, advertised),
                file.find("sleep").map(Sleep::parse).orElse(null),
                firmware,
                LinkSpec.parse(file));
    }

    static Duration period(String text) {
        Duration period = Text.parseDuration(text);
        if (period.compareTo(MIN_PERIOD) < 0) {
            throw GattException.invalid("It must be at least 1ms.");
        }
        return period;
    }

    private static Map<String, Bytes> data(Fields advertised, String key, Function<String, String> printer) {
        Map<String, Bytes> data = new LinkedHashMap<>();
        advertised
                .find(key)
                .ifPresent(node -> node.entries().forEach((id, hex) -> {
                    if (data.put(id.as(printer), hex.as(Bytes::parseHex)) != null) {
                        throw id.error(id.as(printer) + " is given twice.");
                    }
                }));
        return Collections.unmodifiableMap(data);
    }
}
