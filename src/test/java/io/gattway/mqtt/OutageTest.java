package io.gattway.mqtt;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.gattway.gatt.Bytes;
import io.gattway.json.Json;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.Tally;
import io.gattway.testing.LogLines;
import io.gattway.testing.Pending;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutageTest extends BridgeTest {

    private static final Duration RECONNECT = ofSeconds(15);

    @Test
    void aBrokerThatIsDownAtTheStartIsTriedCalmlyAndGetsTheLatestState() {
        broker.kill();
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
        IntStream.range(0, 600).forEach(i -> hearEvery(ofSeconds(1), SENSOR, counting(i)));
        assertThat(gateway.status().problem()).isEqualTo("It cannot be reached.");
        assertThat(gateway.status().waiting()).isOne();
        assertThat(broker.attempts).isBetween(60, 130);

        broker.start();
        time.pass(RECONNECT);
        assertThat(gateway.status().state()).isEqualTo(MqttStatus.State.CONNECTED);
        assertThat(values(SENSOR, "count")).containsExactly("599");
        assertThat(gateway.dropped()).containsOnly(entry("superseded", 599L));
    }

    @Test
    void noReadingIsLostWhileTheFirstConnectionIsMadeOrTheBrokerStallsBriefly() {
        broker.connectTime = ofSeconds(8);
        gateway.start(ALL_SENSORS);
        IntStream.range(0, 15).forEach(i -> hearEvery(ofSeconds(1), SENSOR, counting(i)));
        broker.pause();
        IntStream.range(15, 30).forEach(i -> hearEvery(ofSeconds(1), SENSOR, counting(i)));
        broker.resume();
        settle();
        assertThat(values(SENSOR, "count"))
                .isEqualTo(IntStream.range(0, 30).mapToObj(String::valueOf).toList());
    }

    @Test
    void aBrokerThatHasLostEverythingGetsItAllAgainThoughNothingHasChanged() {
        gateway.start(ALL_SENSORS);
        gateway.hear(SENSOR, WARM);
        time.pass(ofSeconds(20));
        Map<String, Bytes> before = Map.copyOf(broker.retained);
        broker.kill();
        broker.start();
        time.pass(RECONNECT);

        assertThat(broker.retained).hasSize(5).isEqualTo(before);
        assertThat(values(SENSOR, "temperature")).containsExactly("21.5", "21.5");
    }

    @Test
    void theWillAndAStopBothSayOffline() {
        gateway.start();
        gateway.client.cut();
        time.pass(RECONNECT);
        gateway.stop();
        assertThat(broker.texts("gattway/status")).containsExactly("online", "offline", "online", "offline");
    }

    @Test
    void theLateWillOfAnEarlierConnectionIsCorrected() {
        gateway.start();
        broker.send(new Received("gattway/status", Bytes.ofText("offline"), true, false, null, null));
        settle();
        assertThat(broker.retainedText("gattway/status")).isEqualTo("online");
    }

    @Test
    void aStopSendsWhatWaitsAndDoesNotWaitLongForAPausedBroker() {
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
        IntStream.range(0, 20).forEach(i -> gateway.hear(SENSOR, press(i)));
        gateway.restart();
        assertThat(values(SENSOR, "button")).hasSize(20);

        broker.pause();
        gateway.hear(SENSOR, WARM);
        Pending<Void> stop = time.start(gateway.bridge.stop());
        time.pass(ofSeconds(7));
        assertThat(stop.isDone()).isTrue();
    }

    @Test
    void aPausedBrokerIsGivenUpAfterTheKeepAlive() {
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
        broker.pause();
        hearEvery(ofMillis(30_100), SENSOR, WARM);
        assertThat(gateway.status().problem()).contains("confirmed nothing for 30s");

        broker.resume();
        time.pass(RECONNECT);
        assertThat(values(SENSOR, "temperature")).containsExactly("21.5");
    }

    @Test
    void pressesAndChangesWaitInOrderButAnOldPressIsDropped() {
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
        broker.kill();
        hearEvery(ofSeconds(30), SENSOR, "4400013a04", "4400021a01", "4400031a00");
        hearEvery(ofSeconds(1), SENSOR, "4400043a01", "4400053a02");
        broker.start();
        time.pass(RECONNECT);

        assertThat(values(SENSOR, "button")).containsExactly("press", "doublePress");
        assertThat(values(SENSOR, "doorOpen")).startsWith("true", "false");
        assertThat(gateway.dropped()).containsOnly(entry("expired", 1L));
        assertThat(Json.read(broker.retained.get("gattway/gateway").toArray())
                        .get("devicesOnline")
                        .asInt())
                .isOne();
    }

    @Test
    void aFloodFillsOnlyTheBufferAndCostsOnlyItsOwnDevice() {
        gateway.start(ALL_SENSORS, NO_DISCOVERY, "mqtt.buffer=64KB");
        broker.kill();
        hearEvery(ofMillis(1), OTHER, "401a01", "401a00", "401a01");
        try (var log = new LogLines(Tally.class)) {
            IntStream.range(0, 10_000).forEach(i -> hearEvery(ofMillis(1), SENSOR, press(i)));
            assertThat(log.lines()).singleElement().asString().contains("overflow", "gattway.mqtt.buffer");
        }
        assertThat(gateway.bridge.bufferedBytes()).isBetween(32 * 1024L, 64 * 1024L);
        broker.start();
        time.pass(RECONNECT);

        assertThat(values(OTHER, "doorOpen")).containsExactly("true", "false", "true");
        assertThat(values(SENSOR, "packetId")).endsWith("14", "15");
        assertThat(gateway.dropped())
                .containsOnly(entry("overflow", 10_000L - states(SENSOR).size()));
        assertThat(gateway.bridge.bufferedBytes()).isZero();
    }

    @Test
    void aPressThatMayHaveArrivedIsNotSentAgain() {
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
        hearEvery(ofSeconds(1), SENSOR, press(1));
        hearEvery(ofMillis(1), SENSOR, press(2));
        gateway.client.cut();
        time.pass(RECONNECT);

        assertThat(values(SENSOR, "button")).hasSize(2);
        assertThat(gateway.dropped()).containsOnly(entry("unconfirmed", 1L));
    }

    @Test
    void aRefusedMessageIsCountedAndHoldsUpNoOther() {
        broker.refuses = message -> message.topic().contains(idOf(SENSOR));
        gateway.start(ALL_SENSORS);
        Stream.of(SENSOR, OTHER).forEach(address -> gateway.hear(address, WARM));
        time.pass(ofSeconds(50));

        assertThat(states(OTHER)).hasSize(1);
        assertThat(gateway.dropped()).containsOnly(entry("refused", 3L));
        assertThat(gateway.status().problem()).contains("refused a message", "not-authorized");
    }

    @Test
    void aBrokerThatHangsUpOnLargeMessagesStillGetsTheStates() {
        broker.hangsUpOn = message -> message.payload().length() > 1000;
        gateway.start(ALL_SENSORS);
        hearEvery(ofMinutes(1), SENSOR, "40015d026608", WARMER);

        assertThat(broker.attempts).isLessThan(8);
        assertThat(values(SENSOR, "temperature")).containsSubsequence("21.5", "22.5");
        assertThat(gateway.status().problem()).contains("hung up again and again on messages of");

        broker.hangsUpOn = message -> false;
        time.pass(ofHours(1));
        assertThat(broker.retained).as("once the cause has gone").containsKey(configTopic(SENSOR));
    }

    @Test
    void aDoorIsBackWithItsNameAndStateAfterBothTheGatewayAndTheBrokerHaveRestarted() {
        gateway.start(ALL_SENSORS);
        gateway.hear(SENSOR, Bridged.bthome("Door", -60, "441a01"));
        time.pass(ofMinutes(1));
        String before = config(SENSOR).toString();
        gateway.kill();
        broker.kill();
        broker.seen.clear();
        broker.start();
        gateway.startAgain();
        settle();

        assertThat(config(SENSOR)).hasToString(before);
        assertThat(availability(SENSOR)).isEqualTo("online");
        assertThat(values(SENSOR, "doorOpen")).containsExactly("true");
    }

    @Test
    void aStopSendsThePressThatWaitsForItsEntity() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofMillis(800), SENSOR, press(1));
        gateway.stop();
        assertThat(values(SENSOR, "button")).hasSize(1);
    }

    @Test
    void aBrokerThatHidesTheGatewaysOwnStatusIsUsedWithAWarning() {
        broker.refuses = message -> message.topic().equals("gattway/status");
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
        hearEvery(ofSeconds(6), SENSOR, WARM);

        assertThat(states(SENSOR)).hasSize(1);
        assertThat(gateway.status().problem()).contains("may read and write there");
    }

    @Test
    void aDeviceThatIsDeletedDuringAnOutageIsClearedAfterARestart() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(5), SENSOR, WARM);
        broker.pause();
        gateway.delete(SENSOR);
        gateway.kill();
        broker.resume();
        assertThat(broker.retained).containsKey(configTopic(SENSOR));

        gateway.startAgain();
        settle();
        assertThat(broker.retained.keySet()).noneMatch(topic -> topic.contains(idOf(SENSOR)));
    }

    /** Each press has a packet number of its own, and each reading a count. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void underAnyFaultsNoPressIsDoubledOrLostUncountedAndEveryDeviceEndsOnItsLatestReading(int seed) {
        var random = new Random(seed);
        gateway.start(
                ALL_SENSORS, "mqtt.buffer=" + (seed % 2 == 0 ? "2KB" : "4MB"), "mqtt.discovery=" + (seed % 3 == 0));
        int presses = 0;
        int[] counts = new int[4];
        for (int step = 0; step < 1500; step++) {
            switch (random.nextInt(150)) {
                case 0 -> broker.kill();
                case 1 -> broker.pause();
                case 2 -> gateway.client.cut();
                case 3, 4, 5, 6, 7, 8 -> mend();
                default -> {
                    int device = random.nextInt(counts.length);
                    boolean isPress = device == 0 && presses < 256;
                    gateway.hear(
                            sensor(isPress ? 9 : device + 1), isPress ? press(presses++) : counting(++counts[device]));
                }
            }
            time.pass(ofMillis(random.nextInt(10) == 0 ? random.nextInt(3000) : random.nextInt(3)));
        }
        mend();
        time.pass(ofMinutes(1));

        List<Integer> arrived = states(sensor(9)).stream()
                .filter(state -> state.has("button"))
                .map(state -> state.get("packetId").asInt())
                .toList();
        Map<String, Long> dropped = gateway.status().dropped();
        long surelyLost = dropped.get("overflow") + dropped.get("expired");
        assertThat(arrived).isSorted().doesNotHaveDuplicates();
        assertThat(presses - (long) arrived.size()).isBetween(surelyLost, surelyLost + dropped.get("unconfirmed"));
        for (int device = 1; device < counts.length; device++) {
            assertThat(values(sensor(device + 1), "count").stream()
                            .map(Integer::valueOf)
                            .toList())
                    .isSorted()
                    .endsWith(counts[device]);
            assertThat(availability(sensor(device + 1))).isEqualTo("online");
        }
        assertThat(gateway.bridge.bufferedBytes()).isZero();
    }

    private void mend() {
        broker.resume();
        broker.start();
    }
}
