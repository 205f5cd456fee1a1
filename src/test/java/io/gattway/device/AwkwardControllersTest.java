package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Controllers that are full without saying so, or that take one thing at a time. */
class AwkwardControllersTest {

    private final Rig rig = new Rig("links.idle-timeout=10m");
    private final List<SimulatedDevice> others =
            IntStream.rangeClosed(2, 12).mapToObj(rig::addGadget).toList();

    @Test
    void aFullControllerGivesUpTheLinkThatHasBeenIdleLongest() {
        rig.adapter.limitLinks(3);
        IntStream.rangeClosed(1, 3).forEach(number -> rig.await(read(number)));

        assertThat(rig.start(read(4)).took()).isLessThan(ofSeconds(5));
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.EVICTED);
        assertThat(others.subList(0, 3)).allMatch(SimulatedDevice::isConnected);
        assertThat(rig.start(read(5)).took()).as("once the limit is known").isLessThan(ofSeconds(1));
    }

    @Test
    void moreCallersThanTheControllerHasLinksAllGetTheirTurn() {
        rig.adapter.limitLinks(3);
        List<Pending<String>> reads = IntStream.rangeClosed(1, 12)
                .mapToObj(number -> rig.start(read(number)))
                .toList();
        assertThat(reads).extracting(Pending::result).containsOnly("00");
    }

    @Test
    void withEveryLinkHeldTheControllerIsNamedAndAFreedLinkIsUsed() {
        rig.adapter.limitLinks(3);
        IntStream.rangeClosed(1, 3).forEach(this::hold);
        GattException failure = rig.failureOf(read(4));
        assertThat(failure.code()).isEqualTo(ErrorCode.LIMIT_REACHED);
        assertThat(failure).hasMessageContaining("probably full, with 3 links");

        Pending<String> read = rig.start(read(4));
        rig.pass(ofSeconds(10));
        rig.await(rig.gateway.devices().disconnect(Rig.GADGET));
        assertThat(read.took()).isLessThan(ofSeconds(12));
        assertThat(read.result()).isEqualTo("00");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void aHeldDeviceThatWaitsForRoomGetsItAtOnce(int configuredLimit) {
        rig.restart("links.max-per-adapter=" + configuredLimit);
        rig.adapter.limitLinks(2);
        IntStream.of(2, 3).forEach(this::hold);
        rig.await(rig.set(Rig.GADGET, new DeviceSettings(null, true, null, null)));
        rig.pass(ofMinutes(20));
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.LIMIT_REACHED);
        assertThat(rig.gadget.connectAttempts()).isLessThan(60);

        rig.await(rig.gateway.devices().disconnect(Rig.addressOf(2)));
        rig.pass(ofSeconds(1));
        assertThat(rig.gadget.isConnected()).isTrue();
    }

    @Test
    void orMovesToAnAdapterThatIsPluggedInMeanwhile() {
        rig.restart("links.max-per-adapter=2");
        IntStream.of(2, 3).forEach(this::hold);
        rig.await(rig.set(Rig.GADGET, new DeviceSettings(null, true, null, null)));
        rig.pass(ofMinutes(5));
        rig.plugIn(1);
        rig.pass(ofSeconds(3));
        assertThat(rig.connection().adapter()).isEqualTo("hci1");
    }

    @Test
    void aSleeperThatWakesGetsAnIdleLinksPlaceButNotBefore() {
        rig.adapter.limitLinks(2);
        hold(1);
        rig.gadget.setInRange(false);
        IntStream.of(2, 3).forEach(number -> rig.await(read(number)));
        rig.pass(ofMinutes(5));
        assertThat(others.subList(0, 2)).allMatch(SimulatedDevice::isConnected);

        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(4));
        assertThat(rig.gadget.isConnected()).isTrue();
    }

    @Test
    void aBeaconCostsOneIdleLinkAtMostAndTakesTheBlame() {
        rig.radio.add(Fixtures.device("address: " + Rig.addressOf(20)));
        IntStream.rangeClosed(1, 4).forEach(number -> rig.await(read(number)));

        GattException failure = rig.failureOf(read(20));
        assertThat(failure.code()).isEqualTo(ErrorCode.DEVICE_UNREACHABLE);
        assertThat(failure).hasMessageContaining("accepts connections");
        IntStream.rangeClosed(5, 8).forEach(number -> rig.await(read(number)));
        assertThat(rig.gateway.status().adapters().get(0).connections()).isEqualTo(7);
    }

    @Test
    void aFullAdapterFailsOverToOneWithRoom() {
        rig.adapter.limitLinks(2);
        IntStream.of(1, 2).forEach(this::hold);
        rig.plugIn(1);
        others.get(1).setSignal("hci1", -89);
        assertThat(hold(3).adapter()).isEqualTo("hci1");
    }

    @Test
    void aControllerThatRefusesDuringAScanOrAnotherConnectGetsThemOneAtATime() {
        rig.restart("scan.continuous=true");
        rig.adapter.refuseConnectsWhileBusy();
        IntStream.rangeClosed(2, 4).forEach(this::hold);
        others.subList(0, 3).forEach(device -> device.setInRange(false));
        rig.pass(ofMinutes(2));

        List<Pending<String>> reads = IntStream.rangeClosed(5, 9)
                .mapToObj(number -> rig.start(read(number)))
                .toList();
        assertThat(reads).extracting(Pending::result).containsOnly("00");
        others.get(1).setInRange(true);
        rig.pass(ofSeconds(20));
        assertThat(others.get(1).isConnected()).isTrue();
    }

    private Mono<String> read(int number) {
        return rig.read(Rig.addressOf(number), "fff1", CallOptions.DEFAULT);
    }

    private ConnectionView hold(int number) {
        return rig.await(rig.gateway.devices().connect(Rig.addressOf(number), CallOptions.DEFAULT));
    }
}
