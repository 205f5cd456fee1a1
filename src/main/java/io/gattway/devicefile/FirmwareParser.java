package io.gattway.devicefile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Reads a device file's {@code firmware}, and supplies the service that goes with it. */
final class FirmwareParser {

    private enum Protocol {
        SMP,
        NORDIC_DFU
    }

    private static final int MEBIBYTE = 1 << 20;

    private FirmwareParser() {}

    static FirmwareSpec parse(YamlNode node) {
        Protocol protocol = new YamlNode.Fields(node, node.byKey())
                .require("protocol")
                .as(text -> Text.parseConstant(Protocol.class, text));
        return switch (protocol) {
            case SMP -> SmpSpec.parse(node);
            case NORDIC_DFU -> NordicDfuSpec.parse(node);
        };
    }

    /** The file's services and then the protocol's, unless it is among them, as in the copy of a real device. */
    static ServicesParser withService(List<YamlNode> given, FirmwareSpec spec) {
        var own = new ServicesParser(given);
        if (own.declarations().stream().anyMatch(found -> found.uuid().equals(spec.entry()))) {
            return own;
        }
        String service = spec instanceof NordicDfuSpec nordic
                ? "[{uuid: %s, characteristics: [{uuid: %s, properties: [write, indicate], encrypted: %s}]}]"
                        .formatted(NordicDfuSpec.SERVICE, spec.entry(), nordic.bonded())
                : "[{uuid: %s, characteristics: [{uuid: %s, properties: [write-without-response, notify]}]}]"
                        .formatted(SmpSpec.SERVICE, spec.entry());
        return new ServicesParser(
                Stream.concat(given.stream(), services(service).stream()).toList());
    }

    static List<YamlNode> services(String yaml) {
        return YamlNode.parse("the service for firmware", yaml.getBytes(UTF_8)).items();
    }

    static int slotSize(YamlNode.Fields firmware) {
        return firmware.number("slotSize", 1024, 4 * MEBIBYTE).orElse(MEBIBYTE);
    }

    static Duration bootTime(YamlNode.Fields firmware) {
        return firmware.get("bootTime", DeviceFileParser::period).orElse(ofSeconds(2));
    }
}
