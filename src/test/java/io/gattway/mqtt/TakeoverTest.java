package io.gattway.mqtt;

import static io.gattway.mqtt.MqttStatus.State.CONNECTED;
import static io.gattway.mqtt.MqttStatus.State.STANDBY;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.mqtt.homeassistant.Discovery;
import io.gattway.testing.LogLines;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TakeoverTest extends FleetBridgeTest {

    private static final String STATUS = "gattway/status";

    private int commands;

    @Test
    void afterAKillTheStandbySendsCurrentStatesAndNoOldPress() {
        startAll(ALL_SENSORS);
        hear(SENSOR, "4400012d003a01", shed);
        time.pass(ofMinutes(1));
        try (var warnings = new LogLines(Discovery.class)) {
            hall.kill();
            shed.node.hear(SENSOR, "4400022d013a01");
            time.pass(ofSeconds(10));
            assertThat(attic.state()).isEqualTo(CONNECTED);
            settle();
            assertThat(warnings.lines()).isEmpty();
        }
        assertThat(broker.retainedText(STATUS)).isEqualTo("online");
        assertThat(values(SENSOR, "windowOpen")).containsExactly("false", "true");
        assertThat(broker.texts(topic(SENSOR, "availability"))).last().isEqualTo("online");
        assertThat(broker.on(configTopic(SENSOR))).hasSize(1);
        assertThat(broker.retained.keySet())
                .filteredOn(topic -> topic.contains("gattway_gateway_"))
                .hasSize(1);
        assertThat(attic.node.dropped()).isEqualTo(Map.of("unrelayed", 1L, "unconfirmed", 1L));

        hear(SENSOR, press(3), attic, shed);
        assertThat(presses(SENSOR)).containsExactly(1, 3);
    }

    @Test
    void afterAStopItTakesOverAtOnceAndKeepsTheRole() {
        startAll(ALL_SENSORS);
        hear(SENSOR, press(1), shed);
        hall.stop();
        time.pass(ofMillis(100));
        assertThat(attic.state()).isEqualTo(CONNECTED);
        assertThat(broker.retainedText(STATUS)).isEqualTo("online");

        hall.start(ALL_SENSORS);
        settle();
        hear(SENSOR, press(2), hall, shed);
        assertThat(hall.state()).isEqualTo(STANDBY);
        assertThat(presses(SENSOR)).containsExactly(1, 2);
        assertThat(attic.node.dropped()).isEmpty();
    }

    @Test
    void aTakeoverInventsNoMeasurement() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hear(SENSOR, "4406581b", hall);
        hall.stop();
        settle();
        assertThat(values(SENSOR, "mass")).hasSize(2);
        assertThat(values(SENSOR, "measuredAt")).hasSize(1);
    }

    @Test
    void aCommandRunsOnceWhileThePublisherIsCutOffReplacedAndBack() {
        startAll(ALL_SENSORS);
        sendCommandsFor(ofSeconds(2));
        hall.line.isCutOff = true;
        sendCommandsFor(ofSeconds(30));
        assertThat(broker.retainedText("gattway/publisher")).isEqualTo("attic");
        hear(SENSOR, press(1), hall);

        hall.line.isCutOff = false;
        sendCommandsFor(ofSeconds(15));
        assertThat(List.of(hall.state(), attic.state())).containsExactly(STANDBY, CONNECTED);
        assertEachCommandHasRunOnce();
        assertThat(presses(SENSOR)).containsExactly(1);
        assertThat(broker.texts(STATUS)).containsOnly("online");
    }

    @Test
    void withoutNatsEachPublishesWhatItHearsAndOneTakesCommands() {
        startAll(ALL_SENSORS);
        hear(sensor(1), SHUT, hall);
        hear(sensor(2), SHUT, attic);
        nats.kill();
        hear(sensor(1), OPEN, hall);
        sendCommandsFor(ofSeconds(30));
        assertThat(attic.state()).isEqualTo(CONNECTED);

        hear(sensor(2), OPEN, attic);
        hear(sensor(3), press(1), attic);
        sendCommandsFor(ofMinutes(1));
        assertThat(availability(sensor(2))).isEqualTo("online");
        assertThat(presses(sensor(3))).containsExactly(1);

        nats.start();
        sendCommandsFor(ofSeconds(30));
        hear(sensor(3), press(2), attic, hall);
        assertThat(List.of(hall.state(), attic.state())).containsExactly(CONNECTED, STANDBY);
        assertThat(presses(sensor(3))).containsExactly(1, 2);
        assertThat(values(sensor(1), "windowOpen")).containsExactly("false", "true");
        assertThat(values(sensor(2), "windowOpen")).startsWith("false", "true").containsOnlyOnce("false");
        assertThat(broker.texts(STATUS)).containsOnly("online");
        for (int number = 1; number <= 3; number++) {
            assertThat(availability(sensor(number))).isEqualTo("online");
            assertThat(broker.on(configTopic(sensor(number)))).hasSizeBetween(1, 2);
        }
        assertEachCommandHasRunOnce();
    }

    @Test
    void aStandbyThatIsBackBeforeThePublisherGoesOnPublishing() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        nats.kill();
        time.pass(ofSeconds(20));
        hall.line.isCutOff = true;
        nats.start();
        for (int number = 0; number < 20; number++) {
            attic.node.hear(SENSOR, press(number));
            time.pass(ofSeconds(1));
        }
        assertThat(presses(SENSOR)).isEqualTo(IntStream.range(0, 20).boxed().toList());
        assertThat(broker.retainedText("gattway/publisher")).isEqualTo("attic");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 20})
    void withoutNatsOneStandbyTakesCommandsOnceThePublisherHasDied(int secondsIntoTheOutage) {
        all.forEach(each -> each.start(ALL_SENSORS));
        nats.kill();
        time.pass(ofSeconds(secondsIntoTheOutage));
        hall.kill();
        time.pass(ofSeconds(20));
        sendCommandsFor(ofSeconds(5));
        nats.start();
        time.pass(ofSeconds(30));
        sendCommandsFor(ofSeconds(5));

        assertEachCommandHasRunOnce();
    }

    @Test
    void aStandbyThatIgnoresCommandsSaysSoAndLeavesThemToALivePublisher() {
        all.forEach(each -> each.start(ALL_SENSORS));
        try (var log = new LogLines(Shift.class)) {
            nats.kill();
            time.pass(ofSeconds(20));
            shed.kill();
            sendCommandsFor(ofSeconds(20));
            assertThat(log.lines())
                    .filteredOn(line -> line.contains("ignores commands"))
                    .hasSize(2);
        }

        assertThat(attic.node.status().problem()).contains("ignores commands");
        assertThat(hall.node.status().problem()).isNull();
        assertThat(broker.texts("gattway/publisher")).containsOnly("hall");
        assertEachCommandHasRunOnce();
    }

    @Test
    void aRestartOfNatsChangesNoRole() {
        startAll(ALL_SENSORS);
        nats.kill();
        time.pass(ofSeconds(2));
        nats.start();
        time.pass(ofSeconds(30));
        assertThat(broker.attempts).isEqualTo(1);
        assertThat(attic.node.dropped()).isEmpty();
    }

    @Test
    void ofGatewaysThatStartWithoutNatsTheLastPublisherTakesCommands() {
        startAll(ALL_SENSORS);
        attic.stop();
        hall.stop();
        nats.kill();
        attic.start(ALL_SENSORS);
        hall.start(ALL_SENSORS);
        time.pass(ofSeconds(12));
        sendCommandsFor(ofSeconds(2));
        assertThat(List.of(hall.state(), attic.state())).containsOnly(CONNECTED);
        assertEachCommandHasRunOnce();
    }

    @Test
    void eachPrefixHasItsOwnPublisher() {
        hall.start(ALL_SENSORS);
        attic.start(ALL_SENSORS, "mqtt.prefix=attic");
        assertThat(List.of(hall.state(), attic.state())).containsOnly(CONNECTED);
    }

    @Test
    void rawEventsStartWithTheTakeover() {
        startAll("mqtt.events.types=advertisement", "mqtt.events.devices=" + SENSOR);
        hear(SENSOR, WARM, attic);
        hall.stop();
        settle();
        hear(SENSOR, WARMER, attic);
        assertThat(broker.texts(topic(SENSOR, "events/advertisement")))
                .singleElement()
                .asString()
                .contains(WARMER);
    }

    private void sendCommandsFor(Duration duration) {
        for (long left = duration.toMillis(); left > 0; left -= 50) {
            broker.send("gattway/rpc", "{\"jsonrpc\":\"2.0\",\"id\":%d,\"method\":\"ping\"}".formatted(commands++));
            time.pass(ofMillis(50));
        }
    }

    private void assertEachCommandHasRunOnce() {
        assertThat(broker.on("gattway/rpc/reply").stream()
                        .map(reply -> reply.json().get("id").asInt()))
                .isEqualTo(IntStream.range(0, commands).boxed().toList());
    }
}
