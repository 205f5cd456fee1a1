package io.gattway.mqtt;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.mqtt.homeassistant.Discovery;
import io.gattway.testing.LogLines;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    /** The prefix of the topics to which Home Assistant listens. */
    private String speaker() {
        return config(SENSOR).get("state_topic").asString().replace("/" + idOf(SENSOR) + "/state", "");
    }
}
