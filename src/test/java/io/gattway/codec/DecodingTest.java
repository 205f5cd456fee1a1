package io.gattway.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The Ruuvi vectors are from Ruuvi's description of format 5, and the BTHome
 * encryption vectors from bthome.io and its reference parser. The rest are worked out from the layouts.
 */
class DecodingTest {

    private static final DeviceAddress SENSOR = DeviceAddress.parse("54:48:E6:8F:80:A5");
    private static final Subject DEVICE = new Subject(SENSOR, "Lamp", Advertisement.EMPTY, null);
    private static final Map<DeviceAddress, Bytes> KEYS =
            Map.of(SENSOR, Bytes.parseHex("231d39c1d7cc1ab1aee224cd096db932"));
    private static final String SEALED = "41a47266c95f730011223378237214";
    private static final String SEALED_EARLIER = "41e445f3c9962b332211006c7c4519";

    private final Codec codec = new Codec(List.of(), List.of(), Map.of());

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0499 | 0512FC5394C37C0004FFFC040CAC364200CDCBB8334C884F | temperature:24.3,humidity:53.49,pressure:100044,accelerationX:0.0392266,"
                        + "accelerationY:-0.0392266,accelerationZ:10.1597,voltage:2.977,txPower:4,movementCount:66,sequence:205",
                "0499 | 058000FFFFFFFF800080008000FFFFFFFFFFFFFFFFFFFFFF | ''",
                "181a | a4c138000001 ffce 2d 5a 0b86 07 | temperature:-5,humidity:45,battery:90,voltage:2.95,sequence:7",
                "181a | 01000038c1a4 6608 9411 860b 5a 07 04 | temperature:21.5,humidity:45,voltage:2.95,battery:90,sequence:7,flags:4"
            })
    void broadcasts(String key, String hex, String fields) {
        assertThat(print(codec.decode(DEVICE, report(key, Bytes.parseHex(hex)))))
                .isEqualTo(fields);
    }

    @Test
    void encryptedBtHomeIsOpenedOnceAndNeverReplayedForgedOrDowngraded() {
        var keyed = new Codec(List.of(), List.of(), KEYS);
        Function<String, Meaning> hear = hex -> keyed.decode(DEVICE, report("fcd2", Bytes.parseHex(hex)));

        assertThat(hear.apply(SEALED.replace("a472", "a572")).decodeError()).contains("does not match");
        assertThat(print(hear.apply(SEALED))).isEqualTo("temperature:25.06,humidity:50.55");
        assertThat(hear.apply(SEALED)).isEqualTo(Meaning.UNKNOWN);
        assertThat(hear.apply(SEALED_EARLIER).decodeError()).contains("replay");
        assertThat(hear.apply("4002c409").decodeError()).contains("not encrypted");
        assertThat(codec.decode(DEVICE, report("fcd2", Bytes.parseHex(SEALED))).decodeError())
                .contains("Set the device's key");

        keyed.forget(SENSOR);
        assertThat(hear.apply(SEALED_EARLIER).decoded()).containsKey("temperature");
    }

    @Test
    void noBytesMakeADecoderFailInAWayThatItDoesNotExplain() throws IOException {
        var all = new Codec(
                List.of(),
                List.of(Profile.parse("lamp.yaml", Files.readAllBytes(Path.of("examples/profiles/lamp.yaml")))),
                Map.of());
        var keyed = new Codec(List.of(), List.of(), KEYS);
        var lamp = new Subject(
                SENSOR,
                "Lamp",
                new Advertisement(null, null, null, List.of(BleUuid.parse("fff0")), Map.of(), Map.of()),
                null);
        List<Characteristic> known = IntStream.concat(IntStream.range(0x2900, 0x2b00), IntStream.of(0xfff1, 0xfff3))
                .mapToObj(uuid -> characteristic("%04x".formatted(uuid)))
                .filter(each -> Codec.isStandard(each) || each.uuid().toString().startsWith("ff"))
                .toList();
        var random = new Random(8);
        for (int i = 0; i < 1500; i++) {
            byte[] noise = new byte[random.nextInt(32)];
            random.nextBytes(noise);
            Bytes bytes = Bytes.of(noise);
            List<Meaning> meanings = new ArrayList<>();
            known.forEach(each -> meanings.add(all.decode(lamp, each, bytes, Bytes.EMPTY)));
            Stream.of("0499 05", "004c 0215", "feaa 00", "feaa 10", "feaa 2000", "181a ", "fcd2 40", "fcd2 ", "ffff ")
                    .forEach(start -> meanings.add(all.decode(
                            lamp,
                            report(
                                    start.substring(0, 4),
                                    Bytes.parseHex(start.substring(5)).concat(bytes)))));
            meanings.add(keyed.decode(lamp, report("fcd2", Bytes.parseHex("41").concat(bytes))));
            meanings.add(all.decode(
                    lamp,
                    characteristic("abcd"),
                    bytes.slice(0, Math.min(bytes.length(), random.nextInt(9))),
                    Bytes.of((byte) random.nextInt(0x1c), (byte) random.nextInt())
                            .concat(Bytes.of(new byte[5]))));
            Stream.of("utf8", "json", "f32", "medfloat32")
                    .forEach(format -> meanings.add(
                            Codec.decode(Format.parse(format), bytes.slice(0, Math.min(4, bytes.length())))));

            assertThat(Json.write(meanings)).asString(UTF_8).as("%s", bytes).doesNotContain("A decoder failed");
        }
    }

    @Test
    void aDescriptorStillGivesItsValueAndWinsWhereTheStandardLayoutDisagrees() {
        Function<String, String> describedAs = format -> print(codec.decode(
                DEVICE, characteristic("2a1f"), Bytes.parseHex("0401"), Bytes.parseHex(format + "0000000000")));

        assertThat(describedAs.apply("0eff")).isEqualTo("temperature:26,value:26");
        assertThat(describedAs.apply("0efe")).isEqualTo("value:2.6");
    }

    @Test
    void aFaultyDecoderGivesAnErrorAndNoMore() {
        Decoder faulty = new Decoder() {
            @Override
            public Optional<Map<String, Object>> decodeValue(Subject device, Attribute.Valued attribute, Bytes value) {
                throw new IllegalStateException(value.toString());
            }
        };
        assertThat(new Codec(List.of(faulty), List.of(), Map.of())
                        .decode(DEVICE, characteristic("2a19"), Bytes.parseHex("57"), Bytes.EMPTY))
                .isEqualTo(new Meaning(null, "A decoder failed with IllegalStateException."));
    }

    @Test
    void moreThanTwoHundredUuidsHaveNames() {
        assertThat(IntStream.range(0x1800, 0x2c00)
                        .mapToObj(BleUuid::of)
                        .flatMap(uuid -> AssignedNames.of(uuid).stream()))
                .hasSizeGreaterThan(200)
                .contains("Heart Rate Measurement");
        assertThat(AssignedNames.companyIn(report("004c", Bytes.EMPTY))).startsWith("Apple");
    }

    static Characteristic characteristic(String uuid) {
        return new Characteristic(BleUuid.parse(uuid), 0, 1, "path", Set.of(), List.of());
    }

    static String print(Meaning meaning) {
        assertThat(meaning.decoded()).as(meaning.decodeError()).isNotNull();
        return new String(Json.write(meaning.decoded()), UTF_8).replaceAll("[{}\"]", "");
    }

    private static Advertisement report(String key, Bytes data) {
        return new Advertisement(null, null, null, List.of(), Map.of(key, data), Map.of(key, data));
    }
}
