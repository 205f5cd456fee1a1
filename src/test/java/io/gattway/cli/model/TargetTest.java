package io.gattway.cli.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules that hold for any input, tried on seeded random ones. */
class TargetTest {

    private static final int ROUNDS = 2000;
    private static final List<String> PIECES = List.of(
            "2a19",
            "2901",
            "battery_level",
            "name:",
            "$1",
            "180f",
            "0x",
            ":",
            "@",
            "1",
            "/",
            "/",
            "services",
            "characteristics",
            "descriptors",
            "value",
            "/api/v1/devices/",
            "lamp",
            "%",
            "%2F",
            "..",
            "?",
            " ",
            "{",
            "é");

    private final Random random = new Random(1);

    @Test
    void theShortFormOfAPathNamesTheSameAttribute() {
        for (int round = 0; round < ROUNDS; round++) {
            var attribute =
                    new AttributePath(anySelector(), anySelector(), random.nextBoolean() ? anySelector() : null);
            String brief = Target.shorten("/api/v1/devices/lamp/" + attribute);
            assertThat(brief).doesNotStartWith("/");
            assertThat(Target.parse("lamp", brief))
                    .isEqualTo(new Target(new DeviceReference.AliasOrName("lamp"), attribute));
        }
    }

    @Test
    void anyWordsAreRefusedOrNameOneAttribute() {
        int accepted = 0;
        for (int round = 0; round < 10 * ROUNDS; round++) {
            try {
                Target target = Target.parse(
                        random.nextBoolean() ? "lamp" : anyWord(), random.nextInt(8) == 0 ? null : anyWord());
                // A name is looked up, and only its address gets into a route.
                String device = target.device() instanceof DeviceReference.Name
                        ? "address"
                        : target.device().text();
                assertThat("/devices/" + device + "/" + target.attribute())
                        .matches(
                                "/devices/\\w[\\w:.-]*(/services/[\\w:@]+)?/characteristics/[\\w:@]+(/descriptors/[\\w:@]+)?");
                accepted++;
            } catch (GattException refusal) {
                assertThat(refusal.code()).isEqualTo(ErrorCode.INVALID_REQUEST);
            }
        }
        assertThat(accepted).isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            battery_level                                       | characteristics/2a19
            Battery Level:1                                     | characteristics/2a19:1
            battery-level@0x2b                                  | characteristics/2a19@43
            gap.device_name                                     | characteristics/2a00
            battery_service:1/battery_level                     | services/180f:1/characteristics/2a19
            device_time/device_time                             | services/1847/characteristics/2b90
            digital:0/gatt.characteristic_user_description      | characteristics/2a56:0/descriptors/2901
            services/nordic_uart/characteristics/uart_rx/value  | services/6e400001-b5a3-f393-e0a9-e50e24dcca9e/characteristics/6e400002-b5a3-f393-e0a9-e50e24dcca9e
            """)
    void aStandardNameStandsForItsUuid(String typed, String path) {
        assertThat(Target.parseAttribute(typed)).hasToString(path);
    }

    @Test
    void everyStandardNameCanBeTypedAndHasItsOwnUuid() {
        for (StandardNames.Kind kind : StandardNames.Kind.values()) {
            assertThat(StandardNames.of(kind))
                    .isNotEmpty()
                    .map(name -> Selector.parse(StandardNames.resolve(name, kind)))
                    .doesNotHaveDuplicates();
        }
    }

    private String anyWord() {
        return random.ints(1 + random.nextInt(5), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(joining());
    }

    private Selector anySelector() {
        BleUuid uuid = switch (random.nextInt(3)) {
            case 0 -> BleUuid.of(0x28f0 + random.nextInt(0x120));
            case 1 -> BleUuid.of(random.nextLong(1L << 32));
            default -> new BleUuid(new UUID(random.nextLong(), random.nextLong()));
        };
        return new Selector.Ranked(uuid, random.nextInt(3));
    }
}
