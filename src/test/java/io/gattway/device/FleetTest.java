package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.sim.SimulatedAdapter;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** 200 held links on 3 adapters, under seeded random faults. */
class FleetTest {

    private static final int DEVICES = 200;
    private static final int LINKS_PER_ADAPTER = 70;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("fleetSeeds", 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyHeldLinkEndsUpAndNothingLeaks(long seed) {
        var random = new Random(seed);
        var rig = new Rig(seed, "links.max-per-adapter=" + LINKS_PER_ADAPTER);
        List<SimulatedAdapter> adapters = new ArrayList<>(List.of(rig.adapter, rig.plugIn(1), rig.plugIn(2)));
        List<SimulatedDevice> devices = Stream.concat(
                        Stream.of(rig.gadget), IntStream.rangeClosed(2, DEVICES).mapToObj(rig::addGadget))
                .toList();

        // A third each: a subscriber, a client's hold, and keepConnected.
        Map<SimulatedDevice, Listener> streams = new LinkedHashMap<>();
        for (int i = 0; i < DEVICES; i++) {
            String name = Rig.addressOf(i + 1);
            switch (i % 3) {
                case 0 ->
                    streams.put(
                            devices.get(i),
                            rig.listenTo(rig.gateway
                                    .streams()
                                    .notifications(name, Rig.path("aaa1:1"), null, null, CallOptions.DEFAULT)));
                case 1 -> rig.await(rig.gateway.devices().connect(name, CallOptions.DEFAULT));
                default -> rig.await(rig.set(name, new DeviceSettings(null, true, null, null)));
            }
        }
        rig.pass(ofSeconds(5));

        List<Pending<String>> reads = new ArrayList<>();
        for (int step = 0; step < 600; step++) {
            SimulatedDevice device = devices.get(random.nextInt(DEVICES));
            if (random.nextInt(15) == 0) {
                troubleAnAdapter(rig, adapters, random, step);
            } else {
                trouble(device, random);
            }
            reads.add(rig.start(rig.read(device.address().toString(), "aaa1:0", CallOptions.DEFAULT)));
            rig.pass(ofMillis(random.nextInt(2000)));
            assertThat(rig.gateway.status().adapters()).allMatch(adapter -> adapter.connections() <= LINKS_PER_ADAPTER);
        }
        rig.radio.setRunning(true);
        adapters.forEach(adapter -> adapter.setPowered(true));
        devices.forEach(device -> device.setInRange(true));
        rig.pass(ofMinutes(5));

        assertThat(devices).allMatch(SimulatedDevice::isConnected);
        assertThat(rig.gateway.status().heldLinksDown()).isZero();
        assertThat(reads)
                .allMatch(read -> read.endings() == 1
                        && (read.succeeded()
                                ? read.result().equals("a0")
                                : read.failure().code() != ErrorCode.INTERNAL_ERROR));
        assertThat(reads).filteredOn(Pending::succeeded).hasSizeGreaterThan(100);
        streams.forEach((device, stream) -> {
            device.send("characteristics/aaa1:1", Fixtures.hex("01"));
            assertThat(stream.values()).containsExactly("01");
            stream.dispose();
        });

        devices.forEach(device ->
                rig.await(rig.gateway.devices().forget(device.address().toString())));
        rig.assertAtRest();
        assertThat(devices).noneMatch(SimulatedDevice::isConnected);
    }

    private static void trouble(SimulatedDevice device, Random random) {
        switch (random.nextInt(6)) {
            case 0 -> device.setInRange(false);
            case 1, 2 -> device.setInRange(true);
            case 3 -> device.refuseNextConnects(random.nextInt(5));
            case 4 -> device.flash(Fixtures.device(Fixtures.resource("gadget.yaml")));
            default -> device.dropLink();
        }
    }

    private static void troubleAnAdapter(Rig rig, List<SimulatedAdapter> adapters, Random random, int step) {
        int number = random.nextInt(adapters.size());
        SimulatedAdapter adapter = adapters.get(number);
        switch (random.nextInt(5)) {
            case 0 -> adapter.setPowered(false);
            case 1 -> adapters.forEach(each -> each.setPowered(true));
            case 2 -> adapter.goDeaf();
            case 3 -> {
                rig.radio.unplug(adapter.name());
                adapters.set(
                        number,
                        rig.radio.plugIn("hci" + (10 + step), new DeviceAddress(0xBB_00_00_00_00_00L + number)));
            }
            default -> {
                rig.radio.setRunning(false);
                rig.pass(ofSeconds(2));
                rig.radio.setRunning(true);
            }
        }
    }
}
