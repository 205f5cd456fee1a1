package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Fleet.Adapter;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import tools.jackson.databind.JsonNode;

/** Awkward devices and controllers. The tests mostly wait, so each has its own adapter and several run at once. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class BluezAwkwardIT implements UsesSensors {

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    @Retention(RetentionPolicy.RUNTIME)
    @interface ConcurrentTest {}

    private final Vm vm = new Vm();
    private final Fleet fleet = new Fleet(vm);

    @BeforeAll
    void start() throws IOException {
        // No link may idle out, which would make room on a full controller.
        vm.startGateway(List.of(Fleet.nextAdapters(), "--gattway.links.idle-timeout=10m"));
    }

    @AfterAll
    void stop() {
        try (fleet) {
            vm.close();
        }
    }

    @Override
    public Client client() {
        return vm.client();
    }

    @ConcurrentTest
    @Order(1) // the longest start first
    void aReadBehindAnUnansweredOneIsSentOnTheNextLink() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = assertReads(adapter.add(""));
            sensor.order("set ignores=1");
            client().get(sensor.characteristic("2a19") + "/value?timeout=3s").expectProblem(504, "timeout");
            assertThat(sensor.show("ignores").asInt()).isZero();

            assertReads(sensor);
            assertThat(sensor.links()).isEqualTo(2);
        }
    }

    @ConcurrentTest
    @Order(1)
    void fourSlowAdvertisersAreReadTogether() {
        try (Adapter adapter = fleet.plug("")) {
            assertThat(atOnce(adapter.add(4, "interval=" + vm.slowInterval()), this::assertReads))
                    .map(Sensor::links)
                    .containsOnly(1);
        }
    }

    @ConcurrentTest
    @Order(1)
    void anAdvertiserEveryFiveSecondsIsReadOrTheKernelsLimitIsNamed() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add("interval=5");
            if (vm.hasImpatientKernel()) {
                assertThat(read(sensor, "?timeout=25s")
                                .expectProblem(504, "device-unreachable")
                                .field("detail"))
                        .contains("4 s");
            } else {
                assertReads(sensor);
            }
        }
    }

    @ConcurrentTest
    void absentHeldDevicesKeepNeitherAPresentOneNorTheScanWaiting() {
        try (Adapter adapter = fleet.plug("")) {
            List<Sensor> absent = adapter.add(10, "interval=1");
            hear(absent);
            for (Sensor sensor : absent) {
                sensor.order("sleep");
                client().send("PATCH", sensor.path(), "{'keepConnected':true}").expect(200);
            }
            Sensor present = adapter.add("counting=1 interval=0.5");

            // Linux itself restarts a scan every 10 s, which may cost a report or two.
            assertThat(advertisementsSentDuring(16, present)).isLessThanOrEqualTo(20);
            // Ten turns of a few seconds each would not fit.
            assertThat(read(present, "?timeout=15s").expect(200).field("hex")).isEqualTo(present.hex());
            absent.forEach(sensor -> client().send("DELETE", sensor.path(), "").expect(204));
        }
    }

    @ConcurrentTest
    void aCallOutlastsFailedAttempts() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = assertReads(adapter.add("failures=6"));
            assertThat(sensor.show("failures").asInt()).isZero();
        }
    }

    @ConcurrentTest
    void aCallLooksForAsLongAsItsTimeoutAllows() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add("asleep=1");
            read(sensor, "?timeout=1s").expectProblem(404, "device-not-found");
            sensor.order("sleep 13");
            assertReads(sensor);
        }
    }

    @ConcurrentTest
    void ordinaryTablesAreTrustedOnTheFirstLink() {
        try (Adapter adapter = fleet.plug("")) {
            List<Sensor> sensors = Stream.of("advertised=180f", "gap=16", "advertised=feaa", "gap=16 advertised=feaa")
                    .map(adapter::add)
                    .toList();
            assertThat(atOnce(sensors, this::assertReads)).map(Sensor::links).containsOnly(1);
        }
    }

    @ConcurrentTest
    void aDeviceWithHolesThatHangsUpEarlyIsRead() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = assertReads(adapter.add("gap=16 hangs_up=2"));
            awaitNoLink(sensor);
            assertReads(sensor);
        }
    }

    @ConcurrentTest
    @Order(2)
    void aBrokenDiscoveryNeverGivesTheWrongTwin() {
        try (Adapter adapter = fleet.plug("")) {
            List<Sensor> sensors = IntStream.of(0, 3, 5, 7, 9, 11, 13)
                    .mapToObj(request -> adapter.add("twins=3 gap=4 drop_after=" + request))
                    .toList();
            assertThat(atOnce(sensors, this::twins)).containsOnly(List.of("a0", "a1", "a2"));
        }
    }

    @ConcurrentTest
    void aTableOfOverAHundredAttributesIsWhole() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add("extra=60");
            assertThat(readPatiently(sensor.characteristic("e03b"))).isEqualTo("3b");

            assertThat(client().get(sensor.path() + "/services").json().findValuesAsString("uuid"))
                    .containsSubsequence(
                            IntStream.range(0, 60).mapToObj("e0%02x"::formatted).toList());
            assertThat(readPatiently(sensor.path() + "/services/ee00:2/characteristics/e014"))
                    .isEqualTo("14");
            assertThat(assertReads(sensor).links()).isOne();
        }
    }

    @ConcurrentTest
    @Order(2)
    void serviceChangedOnEveryLinkDisturbsNeitherTwinsNorStreams() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add("twins=3 restless=1");
            assertThat(twins(sensor)).containsExactly("a0", "a1", "a2");
            try (Inbox counter = counter(sensor)) {
                assertCounts(sensor, counter);
                sensor.order("drop");
                counter.skipTo("connection");

                assertThat(twins(sensor)).containsExactly("a0", "a1", "a2");
                // It may be subscribed to both before and after the change, so only the end is certain.
                String fresh = "%08x".formatted(sensor.show("sent").asInt() + 4);
                assertThat(Stream.generate(() -> counter.skipTo("notification")
                                        .get("hex")
                                        .asString())
                                .filter(hex -> hex.compareTo(fresh) >= 0)
                                .findFirst())
                        .contains(fresh);
            }
            assertThat(sensor.links()).isEqualTo(2);
        }
    }

    @ConcurrentTest
    void aDeviceThatInsistsOnSecurityNeedsPairing() {
        assertNeedsPairing("asks_security=1 insists=1");
    }

    @ConcurrentTest
    void aDeviceThatAsksForSecurityAndKeepsTheLinkAfterARefusalNeedsPairing() {
        assertNeedsPairing("asks_security=1 locked=1");
    }

    @ConcurrentTest
    void aLockedValueNeedsPairingThoughTheLinkOutlivesTheRefusal() {
        assertNeedsPairing("locked=1");
    }

    @ConcurrentTest
    void aDeviceThatOnlyAsksForSecurityIsReadWithNone() {
        try (Adapter adapter = fleet.plug("")) {
            assertPairingWasRefused(assertReads(adapter.add("asks_security=1")));
        }
    }

    @ConcurrentTest
    @Order(2)
    void aFullControllerGivesUpAnIdleLink() {
        try (Adapter adapter = fleet.plug("max_links=3")) {
            List<Sensor> idle = atOnce(adapter.add(3, ""), this::assertReads);

            assertReads(adapter.add(""));

            assertThat(idle.stream().filter(sensor -> !sensor.isLinked()))
                    .map(sensor -> connection(sensor).get("reason").asString())
                    .containsExactly("evicted");
        }
    }

    @ConcurrentTest
    @Order(2)
    void aFullControllerWhoseLinksAreAllInUseIsNamed() {
        // The neighbour leaves last: bluetoothd crashes if a subscriber exits just as its adapter goes.
        try (var neighbour = new Neighbour();
                Adapter adapter = fleet.plug("max_links=2")) {
            Sensor theirs = neighbour.hold(adapter, adapter.add(""));
            Sensor held = adapter.add("");
            client().send("PUT", held.path() + "/connection" + PATIENTLY, "").expect(200);
            Sensor third = adapter.add("");
            hear(List.of(third));

            read(third, "?timeout=12s").expectProblem(429, "limit-reached");

            neighbour.assertUndisturbed(theirs);
            assertThat(held.isLinked()).isTrue();
            assertThat(held.links()).isOne();
            disconnect(held);
            assertReads(third);
        }
    }

    @ConcurrentTest
    void failedAttemptsOnAPairedDeviceAreNoStaleBond() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add("failures=1000");
            adapter.bond(sensor);
            eventually(() -> assertThat(client().get(sensor.path()).expect(200).field("paired"))
                    .isEqualTo("true"));

            Client.Answer problem = read(sensor, "?timeout=8s").expectProblem(504, "device-unreachable");
            assertThat(problem.json().has("staleBond")).isFalse();
            assertThat(sensor.show("failures").asInt()).isLessThanOrEqualTo(1000 - 3);

            sensor.order("set failures=0");
            assertReads(sensor);
        }
    }

    @ConcurrentTest
    void aWriteToAServiceThatBluezClaimsIsNotBlamedOnTheDevice() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = assertReads(adapter.add(""));
            Client.Answer answer = client().send("PUT", sensor.characteristic("2a19") + "/value", "{'hex':'ff'}");
            if (vm.hasBluez(5, 80)) {
                assertThat(answer.expectProblem(405, "operation-not-supported").field("detail"))
                        .contains("BlueZ");
                assertThat(sensor.show("2a19").asString()).isNotEqualTo("ff");
            } else {
                answer.expect(204);
                assertThat(sensor.show("2a19").asString()).isEqualTo("ff");
            }
        }
    }

    @ConcurrentTest
    void aControllerThatFiltersDuplicatesStillGivesFreshReadings() {
        try (Adapter adapter = fleet.plug("strict=1")) {
            // Left to itself it reports one in twenty, when Linux restarts the scan.
            assertThat(advertisementsSentDuring(6, adapter.add("counting=1 interval=0.5")))
                    .isLessThanOrEqualTo(50);
        }
    }

    @ConcurrentTest
    void readingsInTheCompanyIdAndAcrossAScanResponseAreDecoded() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor inkbird = adapter.add("name=sps advertised=fff0 maker=000094110000005008");
            Sensor switchBot = adapter.add("response=3dfd770050 maker=6909c0000000000100000595ad00");
            try (Inbox heard = client().sse("/advertisements?device=" + inkbird.address())) {
                // BlueZ could keep the old ids, which would stand for old temperatures. The second one is Apple's.
                for (int hundredths : List.of(2150, 76, 2150)) {
                    inkbird.order("set maker=%02x%02x94110000005008".formatted(hundredths & 255, hundredths >> 8));
                    assertThat(Stream.generate(() -> heard.next("advertisement"))
                                    .limit(60)
                                    .anyMatch(report ->
                                            report.at("/decoded/temperature").asDouble(0) == hundredths / 100.0
                                                    && !report.hasNonNull("company")))
                            .as("a report of %d", hundredths)
                            .isTrue();
                }
                eventually(() -> assertThat(client().get(switchBot.path()).text())
                        .contains("SwitchBot Indoor/Outdoor Meter", "\"temperature\":21.5"));
            }
        }
    }

    @ConcurrentTest
    void theSmallestChangeOfSignalIsReported() {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add("wobble=0");
            try (Inbox heard = client().sse("/advertisements?device=" + sensor.address())) {
                for (int rssi = -61; rssi >= -63; rssi--) {
                    sensor.order("range %d %d".formatted(adapter.number, rssi));
                    assertThat(Stream.generate(() -> heard.next("advertisement")
                                            .path("rssi")
                                            .asInt(0))
                                    .limit(40)
                                    .anyMatch(Integer.valueOf(rssi)::equals))
                            .as("a report of %d dBm", rssi)
                            .isTrue();
                }
            }
        }
    }

    @ConcurrentTest
    @Order(2)
    void aStreamMovesToTheAdapterThatCanStillReachItsDevice() {
        try (Adapter near = fleet.plug("");
                Adapter far = fleet.plug("")) {
            Sensor sensor = near.add("");
            try (Inbox counter = counter(sensor)) {
                assertCounts(sensor, counter);

                sensor.order("range %d -80".formatted(far.number));
                sensor.order("range %d none".formatted(near.number));
                assertCounts(sensor, counter);
                assertThat(sensor.isLinkedTo(far)).isTrue();

                sensor.order("range %d -80".formatted(near.number));
                far.unplug();
                assertCounts(sensor, counter);
                assertThat(sensor.isLinkedTo(near)).isTrue();
            }
        }
    }

    private void assertNeedsPairing(String options) {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = adapter.add(options);
            read(sensor, "").expectProblem(409, "pairing-required");
            assertPairingWasRefused(sensor);
        }
    }

    private void assertPairingWasRefused(Sensor sensor) {
        eventually(() -> assertThat(sensor.show("pairings")).isNotEmpty());
        assertThat(sensor.show("pairings")).map(JsonNode::asString).containsOnly("refused");
    }

    private List<String> twins(Sensor sensor) {
        return IntStream.range(0, 3)
                .mapToObj(rank -> readPatiently(sensor.path() + "/services/ffe0:" + rank + "/characteristics/ffe1"))
                .toList();
    }

    /** How many it takes for so many different readings to be reported. The sensor counts, so load does not matter. */
    private int advertisementsSentDuring(int readings, Sensor sensor) {
        try (Inbox heard = client().sse("/advertisements?device=" + sensor.address())) {
            List<Integer> numbers = Stream.generate(
                            () -> heard.next("advertisement").at("/manufacturerData/ffff"))
                    .filter(JsonNode::isString)
                    .map(hex -> Integer.parseInt(hex.asString(), 16))
                    .distinct()
                    .skip(1) // BlueZ may have had it from an earlier scan
                    .limit(readings)
                    .toList();
            return numbers.get(readings - 1) - numbers.get(0) + 1;
        }
    }
}
