package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Fleet.Adapter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** Many devices on one adapter, with the default settings. Those that wake in the later tests sleep through the first. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class BluezFleetIT implements UsesSensors {

    /** BlueZ forgets a device that it has only heard after 30 s, and gives up a Connect after 40 s. */
    private static final Duration LONG_SLEEP = Duration.ofSeconds(45);

    private static final String WATCH = "{'watch':['characteristics/fff2']}";

    private final Vm vm = new Vm();
    private final Fleet fleet = new Fleet(vm);
    private Adapter adapter;
    private List<Sensor> known;
    private List<Sensor> neverHeard;
    private Instant asleepSince;

    @BeforeAll
    void start() throws IOException {
        vm.startGateway(List.of(Fleet.nextAdapters()));
        adapter = fleet.plug("max_links=40");
        known = adapter.add(6, "interval=0.1");
        neverHeard = adapter.add(3, "interval=0.1 asleep=1");
        Stream.concat(known.stream(), neverHeard.stream())
                .forEach(sensor -> client().send("PATCH", sensor.path(), WATCH).expect(200));
        eventually(() ->
                assertThat(known).allMatch(sensor -> sensor.show("subscribed").asBoolean()));
        known.forEach(sensor -> sensor.order("sleep"));
        asleepSince = Instant.now();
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

    @Test
    @Order(1)
    void twentyMixedDevicesAreReadAndStreamedWhileAnotherProgramsLinkStaysUp() {
        try (var neighbour = new Neighbour()) {
            Sensor theirs = neighbour.hold(adapter, adapter.add("gap=16 advertised=feaa"));
            List<Sensor> sleepy = adapter.add(3, "asleep=1");
            List<Sensor> all = new ArrayList<>(sleepy);
            all.addAll(adapter.add(3, "interval=" + vm.slowInterval()));
            all.addAll(adapter.add(4, "gap=16"));
            all.addAll(adapter.add(2, "advertised=feaa"));
            all.addAll(adapter.add(2, "twins=2"));
            all.addAll(adapter.add(6, ""));
            sleepy.forEach(sensor -> sensor.order("sleep 12"));

            List<Inbox> counters = atOnce(all, sensor -> counter(assertReads(sensor)));
            atOnce(all, sensor -> {
                try (Inbox counter = counters.get(all.indexOf(sensor))) {
                    assertCounts(sensor, counter);
                    if (sleepy.contains(sensor)) {
                        sensor.order("sleep 2");
                        assertCounts(sensor, counter);
                    }
                }
                return assertReads(sensor);
            });

            assertThat(all)
                    .hasSize(20)
                    .allSatisfy(sensor -> assertThat(sensor.links())
                            .as("links to %s", sensor)
                            .isEqualTo(sleepy.contains(sensor) ? 2 : 1));
            neighbour.assertUndisturbed(theirs);
            // Idle links would keep a scan going for the sleepers, in case they needed the room.
            all.forEach(sensor -> sensor.order("sleep"));
            theirs.order("sleep");
        }
    }

    @Test
    @Order(2)
    void aSleepingDeviceIsHeldAndDisconnectedForAReason() {
        eventually(() -> assertThat(known).map(this::connection).allSatisfy(connection -> {
            assertThat(connection.get("state").asString()).isEqualTo("disconnected");
            assertThat(connection.get("held").asBoolean()).isTrue();
            assertThat(connection.path("reason").asString(""))
                    .isIn("link-lost", "device-unreachable", "device-not-found");
        }));
    }

    @Test
    @Order(3)
    void aBriefWakeIsCaughtDuringAScan() {
        Sensor beacon = adapter.add("counting=1 interval=1");
        try (Inbox heard = client().sse("/advertisements?device=" + beacon.address())) {
            heard.next("advertisement");
            assertCaught(known.subList(0, 3));
        }
    }

    @Test
    @Order(4)
    void aBriefWakeIsCaughtThoughTheDeviceWasNeverHeardBefore() {
        try {
            assertCaught(neverHeard);
        } finally {
            // The search for one that was missed would keep the scan going.
            neverHeard.stream()
                    .filter(sensor -> !sensor.isLinked())
                    .forEach(sensor -> client().send("PATCH", sensor.path(), "{'watch':null}"));
        }
    }

    /** On 5.66 a pending connect catches them. 5.82 has forgotten them by now, so the gateway's own scan does. */
    @Test
    @Order(5)
    void aBriefWakeIsCaughtThoughNoClientScans() {
        eventually(() -> assertThat(client().metric("gattway_adapter_scanning")).isEqualTo(vm.hasBluez(5, 82) ? 1 : 0));
        assertCaught(known.subList(3, 6));
    }

    /** One may be missed, as a busy host can stall the VM for seconds. A gateway that backs off misses most. */
    private void assertCaught(List<Sensor> sleepers) {
        Awaitility.await().atMost(Client.PATIENCE).until(() -> Instant.now().isAfter(asleepSince.plus(LONG_SLEEP)));
        assertThat(sleepers.stream().filter(sensor -> !isCaughtWithinFiveSeconds(sensor)))
                .as("the devices that went back to sleep with no subscription")
                .hasSizeLessThanOrEqualTo(1);
    }

    private boolean isCaughtWithinFiveSeconds(Sensor sensor) {
        sensor.order("wake 5");
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .until(() -> sensor.show("subscribed").asBoolean()
                        || sensor.show("asleep").asBoolean());
        return !sensor.show("asleep").asBoolean();
    }
}
