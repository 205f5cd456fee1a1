package io.gattway.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventJsonTest {

    private static final List<String> TEXTS = List.of("", "Porch", "\"é\\\n😀</script>", "a\u007fb", "x".repeat(600));

    private Random random = new Random(0);

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void itIsWhatJacksonAndTheJdkWouldWrite(long seed) {
        random = new Random(seed);
        var time = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);
        Instant at = Instant.ofEpochMilli(random.nextLong(4_000_000_000_000L));
        for (int i = 0; i < 500; i++) {
            Payload event = payload();
            at = at.plusMillis(random.nextInt(900) - 300);
            boolean isInFleet = random.nextBoolean();

            String json = new String(EventJson.tryWrite("run-" + i, at, event, isInFleet ? "hall" : null), UTF_8);

            String fields = new String(Json.write(event), UTF_8);
            assertThat(json)
                    .isEqualTo("{\"id\":\"run-%d\",\"type\":\"%s\",\"at\":\"%s\",%s%s}"
                            .formatted(
                                    i,
                                    Text.of(event.type()),
                                    time.format(at),
                                    fields.substring(1, fields.length() - 1),
                                    isInFleet ? ",\"gateway\":\"hall\"" : ""));
            String address =
                    HexFormat.of().withUpperCase().toHexDigits(event.device().bits(), 12);
            assertThat(json).contains(address.replaceAll("..\\B", "$0:"));
            if (event instanceof Payload.Notification notified) {
                assertThat(json)
                        .contains("\"hex\":\""
                                + HexFormat.of().formatHex(notified.hex().toArray()) + "\"");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theLogGivesBackTheLatestEventsAsTheyWere(long seed) {
        random = new Random(seed);
        int capacity = seed == 1 ? 2000 : 60_000 + random.nextInt(40_000);
        var topic = new Topic();
        var log = new ReplayLog(capacity, new Topic());
        Deque<Event> fitting = new ArrayDeque<>();
        for (int sequence = 1; sequence <= 400; sequence++) {
            var event = new Event(new EventId("run", sequence, 0, 0), Instant.ofEpochMilli(sequence), payload());
            log.append(event, topic, null);
            fitting.add(event);
            while (fitting.stream().mapToInt(Event::weight).sum() > capacity) {
                fitting.remove();
            }

            long position = 0;
            for (Event expected : fitting) {
                ReplayLog.Entry entry = log.after(position);
                position = entry.sequence();
                assertThat(position).isEqualTo(expected.id().sequence());
                assertThat(entry.readPayload()).isEqualTo(expected.payload());
            }
            assertThat(log.after(position)).isNull();
            assertThat(topic.evictedUpTo).isEqualTo(sequence - fitting.size());
        }
    }

    private Payload payload() {
        var device = new DeviceAddress(random.nextLong(1L << 48));
        var meaning = new Meaning(maybe(() -> map(this::text, this::value)), maybe(this::text));
        if (random.nextBoolean()) {
            return new Payload.Notification(device, "/api/v1/x:" + random.nextInt(9), bytes(), meaning);
        }
        var report = new Advertisement(
                maybe(this::text),
                maybe(() -> -random.nextInt(128)),
                maybe(() -> random.nextInt(20)),
                List.of(BleUuid.of(0x180d), new BleUuid(new UUID(random.nextLong(), 1)))
                        .subList(0, random.nextInt(3)),
                map(() -> Advertisement.companyId(random.nextInt(1 << 16)), this::bytes),
                map(() -> BleUuid.of(random.nextInt(1 << 16)).toString(), this::bytes));
        return new Payload.Advertised(device, "hci0", report, maybe(this::text), meaning);
    }

    private Object value() {
        List<Object> usual = List.of(
                random.nextLong(), random.nextInt(9999) / 100.0, Math.pow(10, random.nextInt(60) - 30), true, text());
        List<Object> odd =
                List.of(7, 1.5f, Double.NaN, -0.0, new BigDecimal("1.10"), List.of(1L, 2L), Map.of("a", "b"));
        List<Object> values = random.nextInt(8) > 0 ? usual : odd;
        return values.get(random.nextInt(values.size()));
    }

    private <T> Map<String, T> map(Supplier<String> key, Supplier<T> value) {
        Map<String, T> map = new LinkedHashMap<>();
        for (int entries = random.nextInt(4); entries > 0; entries--) {
            map.put(key.get(), value.get());
        }
        return map;
    }

    private String text() {
        return TEXTS.get(random.nextInt(TEXTS.size()));
    }

    private Bytes bytes() {
        byte[] bytes = new byte[random.nextInt(40)];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }

    private <T> T maybe(Supplier<T> value) {
        return random.nextBoolean() ? value.get() : null;
    }
}
