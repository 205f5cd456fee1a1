package io.gattway.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes codecs and reports, and prints what comes of them. */
final class Packets {

    static final DeviceAddress SENDER = DeviceAddress.parse("C0:00:00:00:00:01");

    private Packets() {}

    static Profile profile(String yaml) {
        return Profile.parse("test.yaml", yaml.getBytes(UTF_8));
    }

    static Codec codecOf(String... profiles) {
        return new Codec(List.of(), Stream.of(profiles).map(Packets::profile).toList(), Map.of());
    }

    /** Each part is "m" or "s", a company id or a service, and the hex. */
    static Advertisement report(String name, String... parts) {
        Map<String, Bytes> byCompany = new LinkedHashMap<>();
        Map<String, Bytes> byService = new LinkedHashMap<>();
        for (String part : parts) {
            (part.startsWith("m") ? byCompany : byService).put(part.substring(2, 6), Bytes.parseHex(part.substring(6)));
        }
        return new Advertisement(name, null, null, List.of(), byCompany, byService);
    }

    static Recognition hear(Codec codec, Advertisement report) {
        return codec.recognise(new Subject(SENDER, report.name(), report, null), report);
    }

    /** The fields, and after a "!" the error. */
    static String print(Meaning meaning) {
        String fields = meaning.decoded() == null
                ? ""
                : new String(Json.write(meaning.decoded()), UTF_8).replaceAll("[{}\"]", "");
        return meaning.decodeError() == null ? fields : (fields + " ! " + meaning.decodeError()).strip();
    }

    static JsonNode json(String text) {
        return Json.read(text.replace('\'', '"').getBytes(UTF_8));
    }
}
