package io.gattway.cli.terminal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.model.JsonTrees;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Rules that hold for any text, tried on seeded random ones. */
class EscapesTest {

    private static final int ROUNDS = 2000;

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
            JsonNode json = JsonTrees.object().put("name", anyText());
            assertThat(JsonTrees.parse(Escapes.safe(json.toString(), US_ASCII))).contains(json);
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
}
