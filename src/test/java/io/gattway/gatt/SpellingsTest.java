package io.gattway.gatt;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingsTest {

    @ParameterizedTest
    @ValueSource(strings = {"AA:BB:0C:DD:EE:FF", "aa-bb-0c-dd-ee-ff", "aa_BB_0c_DD_ee_FF", "aabb0cddeeff"})
    void addresses(String spelling) {
        assertThat(DeviceAddress.parse(spelling)).hasToString("AA:BB:0C:DD:EE:FF");
    }

    @ParameterizedTest
    @CsvSource({
        "180D, 180d",
        "0x180d, 180d",
        "0000180d, 180d",
        "{0000180D-0000-1000-8000-00805F9B34FB}, 180d",
        "0000180d00001000800000805f9b34fb, 180d",
        "0001180d, 0001180d",
        "ffffffff, ffffffff",
        "0x6E400001B5A3F393E0A9E50E24DCCA9E, 6e400001-b5a3-f393-e0a9-e50e24dcca9e",
        "0000180d-0001-1000-8000-00805f9b34fb, 0000180d-0001-1000-8000-00805f9b34fb"
    })
    void uuids(String spelling, String printed) {
        assertThat(BleUuid.parse(spelling)).hasToString(printed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"01ff", "01FF", "0x01ff", "0x01 0xFF", "01:ff", "01-ff", " 01 ff\n"})
    void hex(String spelling) {
        assertThat(Bytes.parseHex(spelling)).isEqualTo(Bytes.of((byte) 1, (byte) 0xff));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "1 2", "0x1 0x2", "0x", "01f", "zz", "+1", "0x0x01", "01,02"})
    void hexThatCouldBeMisreadIsRefused(String spelling) {
        assertThatThrownBy(() -> Bytes.parseHex(spelling)).hasMessageContaining("is not hex");
    }

    @ParameterizedTest
    @CsvSource({"2A4D:1, 2a4d:1", "2a4d@43, 2a4d@43", "2a4d@0x2b, 2a4d@43", "{2a4d}, 2a4d", "0x2a4d:010, 2a4d:10"})
    void selectors(String spelling, String printed) {
        assertThat(Selector.parse(spelling)).hasToString(printed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "2a4", "2a4d:", "2a4d:-1", "2a4d:1:2", "2a4d@70000", "2a4d:1@3", "2a4d:99999999999", "{2a4d"
            })
    void badSelectors(String spelling) {
        assertThatThrownBy(() -> Selector.parse(spelling))
                .isInstanceOfSatisfying(
                        GattException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.INVALID_REQUEST));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "500ms, 500", "3s, 3000", "1.5s, 1500", "2m, 120000", "1h, 3600000"})
    void durations(String spelling, long millis) {
        assertThat(Text.parseDuration(spelling)).isEqualTo(ofMillis(millis));
    }

    @Test
    void quotedTextCannotForgeALogLine() {
        assertThat(Text.quote("a\r\nb\033[2J")).isEqualTo("'a??b?[2J'");
        assertThat(Text.quote("x".repeat(1000))).hasSize(85);
    }

    @Test
    void whatIsPrintedReadsBack() {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            var address = new DeviceAddress(random.nextLong(1L << 48));
            var uuid = random.nextBoolean()
                    ? BleUuid.of(random.nextLong(1L << (random.nextBoolean() ? 16 : 32)))
                    : new BleUuid(new UUID(random.nextLong(), random.nextLong()));
            var path = new AttributePath(
                    new Selector.Ranked(uuid, random.nextInt(9)),
                    new Selector.Pinned(uuid, random.nextInt(0x10000)),
                    new Selector.Only(uuid));
            byte[] bytes = new byte[random.nextInt(20)];
            random.nextBytes(bytes);

            assertThat(DeviceAddress.parse(address.toString())).isEqualTo(address);
            assertThat(AttributePath.parse(path.toString())).isEqualTo(path);
            assertThat(Bytes.parseHex(Bytes.of(bytes).toString()).toArray()).isEqualTo(bytes);
        }
    }

    @Test
    void anyTextParsesOrIsAnInvalidRequest() {
        List<Function<String, ?>> parsers = List.of(
                DeviceAddress::parse,
                BleUuid::parse,
                Selector::parse,
                AttributePath::parse,
                Bytes::parseHex,
                Bytes::ofText,
                Text::parseDuration,
                Advertisement::parseCompanyId,
                text -> Text.parseInt(text, 0, 9));
        String[] pieces = {
            "0x",
            "180d",
            "ff",
            "9",
            "99999999999",
            ":",
            "@",
            "-",
            "/",
            "services",
            "characteristics",
            "descriptors",
            "{",
            "}",
            "s",
            ".",
            " ",
            "\ud800",
            "\u0663"
        };
        var random = new Random(2);
        for (int i = 0; i < 5000; i++) {
            String text = random.ints(random.nextInt(7), 0, pieces.length)
                    .mapToObj(piece -> pieces[piece])
                    .collect(Collectors.joining());
            for (Function<String, ?> parser : parsers) {
                try {
                    assertThat(parser.apply(text)).isNotNull();
                } catch (GattException e) {
                    assertThat(e.code()).isEqualTo(ErrorCode.INVALID_REQUEST);
                }
            }
        }
    }
}
