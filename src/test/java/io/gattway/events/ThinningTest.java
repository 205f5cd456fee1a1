package io.gattway.events;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

class ThinningTest {

    private static final Duration INTERVAL = ofSeconds(5);

    private final Rig rig = new Rig();
    private final Topic topic = new Topic();
    private final EventHub hub = new EventHub(rig.loop, Fixtures.settings().streams());

    @Test
    void eachDeviceHasAnIntervalOfItsOwn() {
        Listener stream = open(null);
        for (int second = 0; second < 12; second++) {
            hear(1, Map.of("temperature", second));
            if (second >= 2) {
                hear(2, Map.of("temperature", 100 + second));
            }
            rig.pass(ofSeconds(1));
        }
        assertThat(field(stream, "temperature")).containsExactly(0, 102, 5, 107, 10);
    }

    @Test
    void partsThatComeInTurnsAreEachGivenOnce() {
        Listener stream = open(null);
        for (int round = 0; round < 3; round++) {
            hear(1, Map.of("temperature", round));
            hear(1, Map.of("battery", round));
            publish(1, new Advertisement("Porch", -60, null, List.of(), Map.of(), Map.of()), Meaning.UNKNOWN);
            publish(
                    1,
                    new Advertisement(null, -60, null, List.of(), Map.of(), Map.of("feaa", Bytes.EMPTY)),
                    Meaning.UNKNOWN);
            publish(1, Advertisement.EMPTY, new Meaning(null, "The key is wrong."));
        }
        assertThat(stream.events()).hasSize(5);
    }

    @Test
    void aCompanyIdThatIsAReadingIsNoNews() {
        Listener stream = open(null);
        for (String id : List.of("0801", "0802", "0803")) {
            publish(
                    1,
                    new Advertisement(null, -60, null, List.of(), Map.of(id, Bytes.EMPTY), Map.of()),
                    Meaning.UNKNOWN);
        }
        assertThat(stream.events()).hasSize(1);
    }

    @Test
    void everyPressPassesButNotItsRepeats() {
        Listener stream = open(null);
        IntStream.of(7, 7, 7, 8, 8).forEach(packet -> hear(1, Map.of("packetId", packet, "button", "press")));
        assertThat(field(stream, "packetId")).containsExactly(7, 8);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void theClientAlwaysKnowsTheStateOfEveryContact(long seed) {
        var random = new Random(seed);
        Listener stream = open(null);
        Map<DeviceAddress, Object> truth = new HashMap<>();
        Map<DeviceAddress, Object> told = new HashMap<>();
        for (int step = 0; step < 400; step++) {
            int device = random.nextInt(4);
            if (random.nextBoolean()) {
                hear(device, Map.of("temperature", step));
            } else {
                boolean open = random.nextInt(4) == 0;
                truth.put(new DeviceAddress(device), open);
                hear(device, Map.of("door", open));
            }
            rig.pass(ofMillis(random.nextInt(400)));
            stream.payloads(Payload.Advertised.class).stream()
                    .filter(heard -> heard.meaning().decoded().containsKey("door"))
                    .forEach(heard ->
                            told.put(heard.device(), heard.meaning().decoded().get("door")));
            assertThat(told).isEqualTo(truth);
        }
        assertThat(stream.events()).hasSizeLessThan(300);
    }

    @Test
    void aReplayIsThinnedByTheTimesOfItsEventsAndGapsPass() {
        Listener first = open(null);
        hear(1, Map.of("temperature", -1));
        first.dispose();
        for (int second = 0; second < 11; second++) {
            hear(1, Map.of("temperature", second));
            rig.pass(ofSeconds(1));
        }
        hub.publish(topic, new Payload.Gap(Payload.Gap.Cause.GATEWAY_LOST, null));

        Listener resumed = open(first.lastId());
        rig.pass(ofMillis(100));
        assertThat(field(resumed, "temperature")).containsExactly(0, 5, 10);
        assertThat(resumed.payloads(Payload.Gap.class)).hasSize(1);
    }

    @Test
    void aCrowdBeyondItsMemoryPassesUnthinned() {
        Listener stream = open(null);
        IntStream.range(0, 6000).forEach(device -> hear(device, Map.of("temperature", 1)));
        hear(0, Map.of("temperature", 2));
        hear(5999, Map.of("temperature", 3));

        assertThat(field(stream, "temperature")).hasSize(6001).endsWith(3).doesNotContain(2);
    }

    private Listener open(@Nullable String lastEventId) {
        StreamRequest request =
                StreamRequest.of(topic, any -> true, lastEventId).thinnedTo(INTERVAL);
        return rig.listenTo(Mono.just(hub.open(request, Disposables.single())));
    }

    private void hear(int device, Map<String, Object> fields) {
        publish(device, Advertisement.EMPTY.withRssi(-60), Meaning.whole(fields));
    }

    private void publish(int device, Advertisement report, Meaning meaning) {
        hub.publish(topic, new Payload.Advertised(new DeviceAddress(device), "sim0", report, null, meaning));
    }

    private static List<Object> field(Listener stream, String name) {
        List<Object> values = new ArrayList<>();
        stream.payloads(Payload.Advertised.class)
                .forEach(heard -> values.add(heard.meaning().decoded().get(name)));
        return values;
    }
}
