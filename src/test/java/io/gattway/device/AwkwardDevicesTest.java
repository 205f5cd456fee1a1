package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Devices that advertise seldom, sleep, fail to connect or hang up. */
class AwkwardDevicesTest {

    private static final DeviceSettings WATCHED =
            new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("fff3"), null)));

    private final Rig rig = new Rig();

    @Test
    void slowAdvertisersThatAreAskedForTogetherAreAllRead() {
        List<SimulatedDevice> slow = IntStream.rangeClosed(2, 5)
                .mapToObj(number -> rig.addSlowGadget(number, "5s"))
                .toList();
        List<Pending<String>> reads = IntStream.rangeClosed(2, 5)
                .mapToObj(number -> rig.start(read(number, ofSeconds(45))))
                .toList();

        assertThat(reads).extracting(Pending::result).containsOnly("00");
        assertThat(slow).extracting(SimulatedDevice::connectAttempts).containsOnly(1);
    }

    @Test
    void aDeviceTooSlowForAnOldKernelIsToldSo() {
        rig.adapter.giveUpConnectsAfter(ofSeconds(4));
        rig.addSlowGadget(2, "3s");
        rig.addSlowGadget(3, "5s");

        assertThat(rig.await(read(2, ofSeconds(30)))).isEqualTo("00");
        GattException failure = rig.failureOf(read(3, ofSeconds(30)));
        assertThat(failure.code()).isEqualTo(ErrorCode.DEVICE_UNREACHABLE);
        assertThat(failure).hasMessageContaining("every 5 s").hasMessageContaining("Linux 6.1 gives up");
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 150})
    void absentHeldDevicesNeitherSlowAPresentOneNorStopTheScan(int count) {
        List<SimulatedDevice> absent =
                IntStream.rangeClosed(2, count + 1).mapToObj(rig::addGadget).toList();
        absent.forEach(device -> rig.await(rig.set(device.address().toString(), WATCHED)));
        rig.pass(ofSeconds(5));
        rig.listenTo(rig.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        rig.pass(ofSeconds(1));
        int scans = rig.adapter.scansStarted();
        absent.forEach(device -> device.setInRange(false));
        rig.pass(ofMinutes(3));

        assertThat(rig.start(rig.read("fff1")).took()).isEqualTo(ofMillis(150));
        assertThat(rig.adapter.scansStarted()).isEqualTo(scans);
        absent.get(count - 1).setInRange(true);
        rig.pass(ofSeconds(2));
        assertThat(absent.get(count - 1).isSubscribed("characteristics/fff3")).isTrue();
    }

    @Test
    void aCallGoesOnLookingAndRetryingForAsLongAsItsTimeoutAllows() {
        SimulatedDevice late = rig.addGadget(2);
        late.setInRange(false);
        late.refuseNextConnects(15);
        Pending<String> read = rig.start(read(2, ofMinutes(3)));
        rig.pass(ofMinutes(2));
        late.setInRange(true);

        assertThat(read.result()).isEqualTo("00");
    }

    @ParameterizedTest
    @CsvSource({"2, false", "20, true", "59, false", "600, true", "86400, false"})
    void aSleeperIsSubscribedEachTimeThatItWakes(int secondsAsleep, boolean scanning) {
        rig.restart("scan.continuous=" + scanning);
        SimulatedDevice cuff = rig.addGadget(2, "sleep: {awake: 3s, asleep: %ds}".formatted(secondsAsleep));
        rig.start(rig.set(Rig.addressOf(2), WATCHED));

        for (int waking = 0; waking < (secondsAsleep > 600 ? 2 : 12); waking++) {
            rig.pass(ofSeconds(2));
            assertThat(cuff.isSubscribed("characteristics/fff3")).isTrue();
            rig.pass(ofSeconds(1 + secondsAsleep));
        }
    }

    @Test
    void aSleeperThatHasNeverBeenHeardIsCaughtToo() {
        rig.gadget.setInRange(false);
        rig.restart("devices[0].address=" + Rig.addressOf(2), "devices[0].keep-connected=true");
        rig.pass(ofMinutes(30));
        assertThat(rig.await(rig.gateway.devices().connection(Rig.addressOf(2))).reason())
                .isEqualTo(DisconnectReason.DEVICE_NOT_FOUND);

        SimulatedDevice scale = rig.addGadget(2);
        rig.pass(ofSeconds(1));
        assertThat(scale.isConnected()).isTrue();
    }

    @Test
    void aHeldDeviceThatIsAwayIsShownAsDownOnceAndNeedsNoScan() {
        rig.await(rig.hold());
        Listener states = rig.watch(EventType.CONNECTION);
        rig.gadget.setInRange(false);
        rig.pass(ofMinutes(30));

        assertThat(states.story()).containsExactly("disconnected", "connecting", "disconnected");
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.DEVICE_UNREACHABLE);
        assertThat(rig.adapter.isScanning()).isFalse();
    }

    @Test
    void aSleeperThatWakesNearTheOtherAdapterIsCaughtThere() {
        rig.await(rig.hold());
        rig.plugIn(1);
        rig.gadget.setInRange(false);
        rig.pass(ofMinutes(10));
        rig.gadget.moveOutOfRangeOf("hci0");
        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(3));

        assertThat(rig.connection().adapter()).isEqualTo("hci1");
    }

    @Test
    void aDeviceThatMovesBackAndForthIsFollowedAsQuicklyEachTime() {
        rig.await(rig.hold());
        rig.plugIn(1);
        for (int move = 0; move < 20; move++) {
            rig.gadget.moveOutOfRangeOf("hci" + move % 2);
            rig.gadget.moveIntoRangeOf("hci" + (move + 1) % 2);
            rig.gadget.dropLink();
            rig.pass(ofSeconds(4));
            assertThat(rig.connection().adapter()).as("after move %d", move).isEqualTo("hci" + (move + 1) % 2);
        }
    }

    @Test
    void failuresBeforeASleepDoNotCountAfterIt() {
        rig.await(rig.hold());
        rig.gadget.refuseNextConnects(1000);
        rig.gadget.dropLink();
        rig.pass(ofMinutes(10));
        rig.gadget.setInRange(false);
        rig.pass(ofMinutes(2));
        rig.gadget.refuseNextConnects(3);
        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(3));
        assertThat(rig.gadget.isConnected()).isTrue();
    }

    @Test
    void aPairedSleeperWakesOnTheAdapterThatHasItsBond() {
        rig.await(rig.gateway.pairing().pair(Rig.GADGET, null, CallOptions.DEFAULT));
        rig.await(rig.hold());
        rig.plugIn(1);
        rig.gadget.setSignal("hci1", -30);
        rig.gadget.setInRange(false);
        rig.pass(ofMinutes(3));
        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(3));

        assertThat(rig.connection().adapter()).isEqualTo("hci0");
    }

    @Test
    void aDeviceThatHangsUpEarlyIsUsedAgainAndAgain() {
        rig.addGadget(2, "dropLinkAfter: 2s");
        for (int round = 0; round < 20; round++) {
            assertThat(rig.start(read(2, ofSeconds(30))).took()).isLessThan(ofSeconds(1));
            rig.pass(ofMillis(700));
        }
    }

    @Test
    void aFewAbortedConnectsAreNoStaleBond() {
        rig.await(rig.gateway.pairing().pair(Rig.GADGET, null, CallOptions.DEFAULT));
        rig.gadget.dropLink();
        rig.gadget.refuseNextConnects(8);
        assertThat(rig.await(rig.read("fff7"))).isEqualTo("5ec2");
    }

    @Test
    void norAreManyFromADeviceThatCanHardlyBeHeard() {
        rig.gadget.setSignal("hci0", -97);
        rig.await(rig.gateway.pairing().pair(Rig.GADGET, null, CallOptions.DEFAULT));
        rig.gadget.dropLink();
        rig.gadget.refuseNextConnects(1000);
        assertThat(rig.failureOf(rig.read("fff7")).code()).isEqualTo(ErrorCode.DEVICE_UNREACHABLE);
    }

    @Test
    void aControllerThatFiltersByAddressStillGivesFreshReports() {
        rig.adapter.filterDuplicates();
        Listener heard =
                rig.listenTo(rig.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        rig.pass(ofSeconds(15));
        assertThat(heard.payloads(Payload.Advertised.class)).hasSize(12);
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("fleetSeeds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void twentyMixedDevicesAreAllReadBesideAnotherProgramsLink(long seed) {
        var random = new Random(seed);
        var crowd = new Rig(seed);
        crowd.adapter.limitLinks(4 + random.nextInt(30));
        if (random.nextBoolean()) {
            crowd.adapter.filterDuplicates();
        }
        crowd.adapter.connectFromOutside(crowd.gadget);
        List<Pending<String>> reads = new ArrayList<>();
        for (int number = 2; number <= 21; number++) {
            switch (random.nextInt(5)) {
                case 0 -> crowd.addSlowGadget(number, (2 + random.nextInt(4)) + "s");
                case 1 -> crowd.addGadget(number, "sleep: {awake: 6s, asleep: %ds}".formatted(5 + random.nextInt(20)));
                case 2 -> crowd.addGadget(number, "dropLinkAfter: 2s");
                default -> crowd.addGadget(number).refuseNextConnects(random.nextInt(4));
            }
            reads.add(crowd.start(
                    crowd.read(Rig.addressOf(number), "aaa1:1", CallOptions.DEFAULT.withTimeout(ofMinutes(3)))));
        }

        assertThat(reads).extracting(Pending::result).containsOnly("a1");
        crowd.pass(ofMinutes(2));
        assertThat(crowd.connection().state()).isEqualTo(LinkState.CONNECTED);
        crowd.gadget.dropLink();
        crowd.assertAtRest();
    }

    private Mono<String> read(int number, Duration timeout) {
        return rig.read(Rig.addressOf(number), "fff1", CallOptions.DEFAULT.withTimeout(timeout));
    }
}
