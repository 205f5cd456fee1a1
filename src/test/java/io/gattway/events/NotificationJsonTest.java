package io.gattway.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotificationJsonTest {

    private static final List<Meaning> MEANINGS = List.of(
            Meaning.UNKNOWN,
            new Meaning(Map.of(), null),
            new Meaning(Map.of("text", "\"é\\\n😀</script>", "level", 1.5), null),
            new Meaning(null, "Too \"short\"."));

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void itIsWhatJacksonAndTheJdkWouldWrite(long seed) {
        var random = new Random(seed);
        var time = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);
        Instant at = Instant.ofEpochMilli(random.nextLong(4_000_000_000_000L));
        for (int i = 0; i < 500; i++) {
            byte[] value = new byte[random.nextInt(40)];
            random.nextBytes(value);
            byte[] address = new byte[6];
            random.nextBytes(address);
            String printed = HexFormat.ofDelimiter(":").withUpperCase().formatHex(address);
            var event = new Payload.Notification(
                    DeviceAddress.parse(printed), "/api/v1/x:" + i, Bytes.of(value), MEANINGS.get(i % MEANINGS.size()));
            at = at.plusMillis(random.nextInt(900) - 300);

            String json = new String(NotificationJson.of("run-" + i, at, event), UTF_8);

            String head = "{\"id\":\"run-%d\",\"type\":\"notification\",\"at\":\"%s\",".formatted(i, time.format(at));
            assertThat(json)
                    .isEqualTo(head + new String(Json.write(event), UTF_8).substring(1))
                    .contains(printed, "\"hex\":\"" + HexFormat.of().formatHex(value) + "\"");
        }
    }
}
