package io.gattway.fleet;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.radio.sim.SimulatedDevice;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Three gateways under seeded faults. {@code -DfaultSeeds=500} runs more. */
class FleetFaultsTest {

    private static final Duration STEP = ofMillis(250);

    static LongStream seeds() {
        return LongStream.range(0, Integer.getInteger("faultSeeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noWriteIsLostOrDoubledNoLossIsSilentAndThereIsOneOwner(long seed) {
        var building = new Building(seed);
        var random = new Random(seed);
        List<SimulatedDevice> devices = List.of(building.gadget, building.addGadget(2, ""));
        var workload = new Workload(building.loop, devices);
        building.all.forEach(workload::listenThrough);
        Runnable step = () -> {
            building.loop.execute(workload::notifyAllClients);
            building.pass(STEP);
        };

        for (int round = 0; round < 10; round++) {
            Runnable mend = harm(building, workload, devices, random);
            for (int left = random.nextInt(60); left > 0; left--) {
                building.loop.execute(() -> workload.write(building.all.get(random.nextInt(3)), random));
                step.run();
            }
            mend.run();
            for (int left = random.nextInt(60); left > 0; left--) {
                building.loop.execute(() -> workload.write(building.all.get(random.nextInt(3)), random));
                step.run();
                devices.forEach(device -> assertThat(
                                building.confirmedOwnersOf(device.address().toString()))
                        .hasSizeLessThan(2));
            }
        }
        IntStream.range(0, 240).forEach(i -> step.run());

        assertThat(workload.hasOpenWrites()).isFalse();
        assertThat(workload.areListening(6)).isTrue();
        workload.check(ofMillis(50));
        devices.forEach(device ->
                assertThat(building.ownersOf(device.address().toString())).hasSize(1));
    }

    /** Gives what mends the fault. */
    private static Runnable harm(Building building, Workload workload, List<SimulatedDevice> devices, Random random) {
        FleetGateway victim = building.all.get(random.nextInt(3));
        SimulatedDevice device = devices.get(random.nextInt(2));
        FakeNats.Client client = building.clientOf(victim);
        Runnable restart = () -> {
            workload.died(victim);
            building.start(victim);
            workload.listenThrough(victim);
        };
        switch (random.nextInt(7)) {
            case 0 -> {
                building.kill(victim);
                return restart;
            }
            case 1 -> {
                building.unplug(victim);
                return restart;
            }
            case 2 -> {
                building.await(victim.stop());
                return restart;
            }
            case 3 -> {
                client.isCutOff = true;
                return () -> client.isCutOff = false;
            }
            case 4 -> {
                building.nats.kill();
                return building.nats::start;
            }
            case 5 -> {
                building.nats.loses = subject -> random.nextInt(20) == 0;
                return () -> building.nats.loses = subject -> false;
            }
            default -> {
                device.moveOutOfRangeOf(victim.name);
                device.dropLink();
                return () -> device.moveIntoRangeOf(victim.name);
            }
        }
    }
}
