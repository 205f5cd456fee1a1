package io.gattway.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.model.JsonTrees;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class EventStreamTest {

    private static final int ROUNDS = 200;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Random random = new Random(1);

    @Test
    void aStreamThatIsCutAnywhereGivesItsWholeEventsOnly() {
        for (int round = 0; round < ROUNDS; round++) {
            var wire = new ByteArrayOutputStream();
            List<JsonNode> whole = new ArrayList<>();
            int cut = random.nextInt(300);
            while (wire.size() < cut) {
                JsonNode event = JsonTrees.object().put("name", "é\n".repeat(random.nextInt(5)) + round);
                wire.writeBytes(((random.nextBoolean() ? ":\n\n" : "") + "id: 1\nevent: x\ndata: " + event + "\n\n")
                        .getBytes(UTF_8));
                if (wire.size() <= cut) {
                    whole.add(event);
                }
            }
            List<JsonNode> received = new ArrayList<>();
            try (var stream = new EventStream(new ByteArrayInputStream(wire.toByteArray(), 0, cut))) {
                while (!stream.hasEnded()) {
                    stream.next(PATIENCE).ifPresent(received::add);
                }
            }
            assertThat(received).isEqualTo(whole);
        }
    }
}
