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

/** Rules that hold for any input, tried on seeded random ones. */
class TargetTest {

    private static final int ROUNDS = 2000;
    private static final List<String> PIECES = List.of(
            "2a19",
            "2901",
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
            assertThat(Target.parse("lamp", brief)).isEqualTo(new Target("lamp", attribute));
        }
    }

    @Test
    void anyWordsAreRefusedOrNameOneAttribute() {
        int accepted = 0;
        for (int round = 0; round < 10 * ROUNDS; round++) {
            try {
                Target target = Target.parse(
                        random.nextBoolean() ? "lamp" : anyWord(), random.nextInt(8) == 0 ? null : anyWord());
                assertThat(target.route())
                        .matches(
                                "/devices/\\w[\\w:.-]*(/services/[\\w:@]+)?/characteristics/[\\w:@]+(/descriptors/[\\w:@]+)?");
                accepted++;
            } catch (GattException refusal) {
                assertThat(refusal.code()).isEqualTo(ErrorCode.INVALID_REQUEST);
            }
        }
        assertThat(accepted).isPositive();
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
