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
 * The Ruuvi vectors are from Ruuvi's description of format 5, and the BTHome temperature and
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
                "2a19 | 57 | battery:87",
                "2a29 | 41636d650000 | manufacturer:Acme",
                "2a37 | 0048 | heartRate:72",
                "2a37 | 1f 2c01 0a00 0004 0002 | heartRate:300,sensorContact:true,energyExpended:10,rrIntervals:[1,0.5]",
                "2a1c | 06 6c0100ff ea070c150d1e00 06 | temperature:36.4,timestamp:2026-12-21T13:30:00,site:mouth",
                "2a1c | 01 da0300ff | temperature:37",
                "2a1c | 02 ffff7f00 00000000000000 | ''",
                "2a35 | 1c 7800 5000 ff07 4800 ff 0400 | systolic:120,diastolic:80,pulseRate:72,status:4",
                "2a35 | 01 1000 ff07 ff07 | systolic:120.01",
                "2a9d | 0c b036 01 e500 d606 | weight:70,user:1,bmi:22.9,height:1.75",
                "2a9d | 09 1027 c800 bc02 | weight:45.3592,bmi:20,height:1.778",
                "2a9d | 00 ffff | ''",
                "2a18 | 0b 0100 ea070c150d1e00 e2ff 5ab0 11 0000 | sequence:1,timestamp:2026-12-21T13:00:00,glucose:4.99567,glucoseMgPerDl:90,sampleType:1,sampleLocation:1,status:0",
                "2a18 | 06 0100 00000000000000 32c0 f1 | sequence:1,glucose:5,glucoseMgPerDl:90.078,sampleType:1",
                "2a5e | 0b 6200 4800 ea070c150d1e00 0001 19f0 | spo2:98,pulseRate:72,timestamp:2026-12-21T13:30:00,status:256,pulseAmplitudeIndex:2.5",
                "2a5f | 0a 6200 ff07 6100 4600 020000 | spo2:98,spo2Slow:97,pulseRateSlow:70,sensorStatus:2",
                "2a5b | 03 e8030000 0006 0a00 0002 | wheelRevolutions:1000,wheelEventTime:1.5,crankRevolutions:10,crankEventTime:0.5",
                "2a63 | 0000 fa00 | power:250",
                "2a63 | ff1f fa00 65 3000 01000000 0004 0200 0004 6400 9cff 2000 e0ff 5ae010 0a00 be00 0700 | power:250,leftPedalBalance:50.5,accumulatedCrankTorque:1.5,"
                        + "wheelRevolutions:1,wheelEventTime:0.5,crankRevolutions:2,crankEventTime:1,maxForce:100,minForce:-100,maxTorque:1,minTorque:-1,maxAngle:90,minAngle:270,"
                        + "topDeadSpotAngle:10,bottomDeadSpotAngle:190,accumulatedEnergy:7,needsOffsetCompensation:true",
                "2a53 | 07 8003 aa 7800 39300000 | speed:3.5,cadence:170,strideLength:1.2,distance:1234.5,running:true",
                "2a6e | 0cfe | temperature:-5",
                "2a6e | 0080 | ''",
                "2a6f | 9411 | humidity:45",
                "2a6f | ffff | ''",
                "2a6d | 02760f00 | pressure:101325",
                "2a2b | ea070c150d1e00 01 80 00 | dayOfWeek:1,time:2026-12-21T13:30:00.5,adjustReason:0"
            })
    void standardCharacteristics(String uuid, String hex, String fields) {
        assertThat(print(codec.decode(DEVICE, characteristic(uuid), Bytes.parseHex(hex), Bytes.EMPTY)))
                .isEqualTo(fields);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0499 | 0512FC5394C37C0004FFFC040CAC364200CDCBB8334C884F | temperature:24.3,humidity:53.49,pressure:100044,accelerationX:0.0392266,"
                        + "accelerationY:-0.0392266,accelerationZ:10.1597,voltage:2.977,txPower:4,movementCount:66,sequence:205",
                "0499 | 058000FFFFFFFF800080008000FFFFFFFFFFFFFFFFFFFFFF | ''",
                "004c | 0215 e2c56db5dffb48d2b060d0f5a71096e0 0001 0102 c5 | uuid:e2c56db5-dffb-48d2-b060-d0f5a71096e0,major:1,minor:258,measuredPower:-59",
                "feaa | 00 ee 0102030405060708090a 0b0c0d0e0f10 0000 | txPower:-18,namespace:0102030405060708090a,instance:0b0c0d0e0f10",
                "feaa | 10 ee 03 6578616d706c65 01 61 | txPower:-18,url:https://example.org/a",
                "feaa | 20 00 0bb8 1580 00000064 00000019 | voltage:3,temperature:21.5,advertisementCount:100,uptime:2.5",
                "feaa | 20 00 0000 8000 00000001 0000000a | advertisementCount:1,uptime:1",
                "181a | a4c138000001 ffce 2d 5a 0b86 07 | temperature:-5,humidity:45,battery:90,voltage:2.95,sequence:7",
                "181a | 01000038c1a4 6608 9411 860b 5a 07 04 | temperature:21.5,humidity:45,voltage:2.95,battery:90,sequence:7,flags:4",
                "fcd2 | 40 02c409 03bf13 | temperature:25,humidity:50.55",
                "fcd2 | 44 04138a01 1a01 3a00 3a04 3c0103 | pressure:100883,doorOpen:true,button:none,button2:longPress,dimmer:rotateLeft,dimmerSteps:3",
                "fcd2 | 40 505d396164 53026869 5401ff 58ea f100010204 | timestamp:2023-05-14T19:41:17Z,text:hi,raw:ff,temperature:-7.7,firmwareRevision:4.2.1.0",
                "fcd2 | 40 0161 ee0102 | battery:97,unknownObject:238"
            })
    void broadcasts(String key, String hex, String fields) {
        assertThat(print(codec.decode(DEVICE, report(key, Bytes.parseHex(hex)))))
                .isEqualTo(fields);
    }

    @Test
    void everyBtHomeObjectIsKnown() {
        IntStream.concat(
                        IntStream.rangeClosed(0, 0x64).filter(id -> id < 0x30 || id == 0x3a || id > 0x3b),
                        IntStream.rangeClosed(0xf0, 0xf2))
                .forEach(id -> assertThat(IntStream.rangeClosed(1, 4)
                                .mapToObj(size -> codec.decode(
                                                DEVICE,
                                                report(
                                                        "fcd2",
                                                        Bytes.parseHex("40%02x".formatted(id) + "00".repeat(size))))
                                        .decoded()))
                        .as("object %02x", id)
                        .anyMatch(fields -> fields != null && !fields.containsKey("unknownObject")));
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
