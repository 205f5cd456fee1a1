package io.gattway.mqtt;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.mqtt.homeassistant.Discovery;
import io.gattway.testing.LogLines;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class TwoGatewaysTest extends BridgeTest {

    private final Bridged attic = new Bridged(time, broker);

    @Test
    void theFirstToAnnounceASensorSpeaksForItAndTheyDoNotQuarrel() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, WARM);
        bothHear(ofMinutes(5));

        assertThat(speaker()).isEqualTo("gattway");
        assertThat(broker.on(configTopic(SENSOR))).hasSize(1);
        assertThat(broker.retained.keySet())
                .filteredOn(topic -> topic.startsWith("homeassistant/"))
                .hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"attic", "gattway/attic", "gattway"})
    void twoThatHearItAtTheSameMomentSoonAgree(String prefix) {
        startBoth(prefix);
        bothHear(ofMinutes(5));
        assertThat(broker.on(configTopic(SENSOR))).hasSizeBetween(1, 3);
    }

    @Test
    void theOtherTakesOverTheSameEntitiesWhenTheFirstDiesAndKeepsThem() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, "40015d");
        bothHear(ofSeconds(10));
        List<String> entities = config(SENSOR).findValuesAsString("unique_id");
        gateway.kill();
        broker.seen.clear();
        settle();

        assertThat(speaker()).isEqualTo("attic");
        assertThat(config(SENSOR).findValuesAsString("unique_id")).hasSize(3).isEqualTo(entities);
        assertThat(broker.seen)
                .as("a state for the entities, which now listen on another topic")
                .map(FakeBroker.Seen::topic)
                .containsSubsequence(configTopic(SENSOR), "attic/" + idOf(SENSOR) + "/state");

        gateway.startAgain();
        bothHear(ofMinutes(1));
        assertThat(speaker()).isEqualTo("attic");
    }

    @Test
    void theOtherTakesOverWhenTheFirstLosesTheSensor() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, WARM);
        for (int minute = 0; minute < 11; minute++) {
            attic.hear(SENSOR, WARM);
            time.pass(ofMinutes(1));
        }
        assertThat(speaker()).isEqualTo("attic");
    }

    @Test
    void homeAssistantGetsEachPressAndChangeOnceWhicheverGatewayHearsIt() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, "4400002d003a00");
        var random = new Random(19);
        List<String> sent = new ArrayList<>();
        for (int number = 1; number <= 60; number++) {
            boolean isOpen = random.nextBoolean();
            boolean isPress = random.nextBoolean();
            String packet = "4400%02x2d0%d3a0%d".formatted(number, isOpen ? 1 : 0, isPress ? 1 : 0);
            int hearers = number == 1 ? 3 : 1 + random.nextInt(3);
            for (int repeat = 0; repeat < 3; repeat++) {
                if ((hearers & 1) != 0) {
                    gateway.hear(SENSOR, packet);
                }
                if ((hearers & 2) != 0) {
                    attic.hear(SENSOR, packet);
                }
                time.pass(ofMillis(100));
            }
            time.pass(ofSeconds(70));
            if (isPress) {
                sent.add(String.valueOf(number));
            }
            List<JsonNode> shown = whatHomeAssistantHeard();
            assertThat(shown.get(shown.size() - 1).get("windowOpen").asBoolean())
                    .as(packet)
                    .isEqualTo(isOpen);
        }
        assertThat(whatHomeAssistantHeard())
                .filteredOn(state -> state.has("button"))
                .map(state -> state.get("packetId").asString())
                .isEqualTo(sent);
    }

    @Test
    void aGatewayThatHearsTheSamePacketsLaterTakesNothingOver() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, "4400002d003a00");
        attic.hear(SENSOR, "4400002d003a00");
        settle();
        String[] packets = {press(1), "4400022d01", "4400032d00", "4400040150"};
        hearEvery(ofMillis(10), SENSOR, packets);
        time.pass(ofMillis(3300));
        Stream.of(packets).forEach(packet -> attic.hear(SENSOR, packet));
        time.pass(ofSeconds(10));
        assertThat(speaker()).isEqualTo("gattway");
    }

    @Test
    void aTakeoverBringsOnlyThePressThatWasMissed() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, "4400003a00");
        attic.hear(SENSOR, "4400003a00");
        settle();
        attic.hear(SENSOR, "4400013a01");
        time.pass(ofMillis(700));
        attic.hear(SENSOR, "4400023a02");
        hearEvery(ofSeconds(10), SENSOR, "4400023a02");

        assertThat(whatHomeAssistantHeard().stream().flatMap(state -> state.path("button").stringValueOpt().stream()))
                .containsExactly("doublePress", "press");
    }

    @Test
    void oneThatTakesOverKeepsWhatOnlyTheOtherHasHeardAndInventsNoWeighing() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, "4400000658022d00");
        attic.hear(SENSOR, "4400002d00");
        settle();
        hearEvery(ofMillis(300), SENSOR, "44000106581b2d01");
        attic.hear(SENSOR, "44000106581b2d01");
        settle();
        hearEvery(ofSeconds(10), SENSOR, "4400022d00");
        JsonNode before = whatHomeAssistantHeard().get(whatHomeAssistantHeard().size() - 1);
        assertThat(speaker()).isEqualTo("gattway");
        gateway.stop();
        settle();

        assertThat(speaker()).isEqualTo("attic");
        JsonNode after = whatHomeAssistantHeard().get(whatHomeAssistantHeard().size() - 1);
        assertThat(Stream.of("windowOpen", "mass", "measuredAt"))
                .allMatch(field -> after.get(field).equals(before.get(field)));
        assertThat(after.get("at")).isNotEqualTo(before.get("at"));
    }

    @Test
    void twoThatBothHearEveryPressNeverChangeRoles() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, press(0));
        for (int number = 1; number <= 50; number++) {
            attic.hear(SENSOR, press(number));
            hearEvery(ofMillis(700), SENSOR, press(number));
        }
        assertThat(broker.on(configTopic(SENSOR))).hasSize(1);
        assertThat(broker.on("attic/" + idOf(SENSOR) + "/state")).hasSize(50);
    }

    @Test
    void theOtherTakesOverWhenTheFirstLosesBluetooth() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, WARM);
        bothHear(ofSeconds(5));
        time.await(gateway.gateway.adapters().setPowered("hci0", false));
        time.pass(ofSeconds(25));
        assertThat(speaker()).isEqualTo("attic");
    }

    @Test
    void theDeviceGoesOnlyOnceBothHaveDeletedIt() {
        startBoth("attic");
        hearEvery(ofSeconds(5), SENSOR, WARM);
        bothHear(ofSeconds(10));
        attic.delete(SENSOR);
        settle();
        assertThat(speaker()).isEqualTo("gattway");

        bothHear(ofSeconds(10));
        gateway.delete(SENSOR);
        settle();
        assertThat(speaker()).isEqualTo("attic");

        attic.delete(SENSOR);
        settle();
        assertThat(broker.retained.keySet()).noneMatch(topic -> topic.contains(idOf(SENSOR)));
    }

    @Test
    void twoThatShareAPrefixWarnAndCorrectEachOthersOffline() {
        try (var log = new LogLines(Discovery.class)) {
            startBoth("gattway");
            assertThat(log.lines()).singleElement().asString().contains("its own gattway.mqtt.prefix");
        }
        bothHear(ofSeconds(10));
        IntStream.range(0, 11).forEach(minute -> hearEvery(ofMinutes(1), SENSOR, WARM));
        attic.kill();
        settle();

        assertThat(broker.texts(topic(SENSOR, "availability"))).endsWith("offline", "online");
        assertThat(broker.texts("gattway/status")).endsWith("offline", "online");
    }

    private void startBoth(String atticPrefix) {
        gateway.start(ALL_SENSORS);
        attic.start(ALL_SENSORS, "mqtt.prefix=" + atticPrefix);
    }

    private void bothHear(Duration duration) {
        for (int second = 0; second < duration.toSeconds(); second++) {
            attic.hear(SENSOR, WARM);
            hearEvery(ofSeconds(1), SENSOR, WARM);
        }
    }

    /** The states on the topic that the config named when they came. */
    private List<JsonNode> whatHomeAssistantHeard() {
        List<JsonNode> heard = new ArrayList<>();
        String listenedTo = "";
        for (FakeBroker.Seen each : broker.seen) {
            if (each.topic().equals(configTopic(SENSOR))) {
                listenedTo = each.json().get("state_topic").asString();
            } else if (each.topic().equals(listenedTo)) {
                heard.add(each.json());
            }
        }
        return heard;
    }

    /** The prefix of the topics to which Home Assistant listens. */
    private String speaker() {
        return config(SENSOR).get("state_topic").asString().replace("/" + idOf(SENSOR) + "/state", "");
    }
}
