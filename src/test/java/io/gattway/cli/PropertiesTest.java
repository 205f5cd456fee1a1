package io.gattway.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Rules that hold for any input, tried on seeded random ones. */
class PropertiesTest {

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
    void escapedTextIsHarmlessAndFitsItsCharset() {
        for (int round = 0; round < ROUNDS; round++) {
            String text = anyText();
            for (Charset charset : List.of(UTF_8, ISO_8859_1, US_ASCII)) {
                String safe = Escapes.safe(text, charset);
                assertThat(safe).doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");
                assertThat(new String(safe.getBytes(charset), charset)).isEqualTo(safe);
                assertThat(Escapes.safe(safe, charset)).isEqualTo(safe);
            }
        }
    }

    @Test
    void escapedJsonMeansTheSame() {
        for (int round = 0; round < ROUNDS; round++) {
            JsonNode json = Documents.object().put("name", anyText());
            assertThat(Documents.parse(Escapes.safe(json.toString(), US_ASCII))).contains(json);
        }
    }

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

    @Test
    void aStreamThatIsCutAnywhereGivesItsWholeEventsOnly() {
        for (int round = 0; round < ROUNDS / 10; round++) {
            var wire = new ByteArrayOutputStream();
            List<JsonNode> whole = new ArrayList<>();
            int cut = random.nextInt(300);
            while (wire.size() < cut) {
                JsonNode event = Documents.object().put("name", "é\n".repeat(random.nextInt(5)) + round);
                wire.writeBytes(((random.nextBoolean() ? ":\n\n" : "") + "id: 1\nevent: x\ndata: " + event + "\n\n")
                        .getBytes(UTF_8));
                if (wire.size() <= cut) {
                    whole.add(event);
                }
            }
            List<JsonNode> received = new ArrayList<>();
            try (var stream = new EventStream(new ByteArrayInputStream(wire.toByteArray(), 0, cut))) {
                while (!stream.hasEnded()) {
                    stream.next(Shell.PATIENCE).ifPresent(received::add);
                }
            }
            assertThat(received).isEqualTo(whole);
        }
    }

    /** Mostly from where the controls, the bidirectional marks and the surrogates are. */
    private String anyText() {
        int[] starts = {0, 0x2000, 0xd780, 0xe0000, 0x1f600, random.nextInt(0x10000)};
        var text = new StringBuilder();
        random.ints(random.nextInt(12), 0, 0x100)
                .forEach(offset -> text.appendCodePoint(starts[random.nextInt(starts.length)] + offset));
        return text.toString();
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
