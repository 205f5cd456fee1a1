package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.EventType;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Phy;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class ConnectionTest {

    private final Rig rig = new Rig();

    @Test
    void aCallFindsAndConnectsByItselfAndTheIdleLinkIsReleased() {
        assertThat(rig.await(rig.read("fff1"))).isEqualTo("00");
        assertThat(rig.adapter.isScanning()).isFalse();

        rig.pass(ofSeconds(29));
        assertThat(rig.gadget.isConnected()).isTrue();
        rig.pass(ofSeconds(2));
        assertThat(rig.gadget.isConnected()).isFalse();
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.IDLE);
    }

    @Test
    void aDeviceThatIsNeverHeardIsNotFoundAndLeavesNoTrace() {
        assertThat(rig.failureOf(rig.read(Rig.addressOf(9), "fff1", CallOptions.DEFAULT))
                        .code())
                .isEqualTo(ErrorCode.DEVICE_NOT_FOUND);
        assertThat(rig.failureOf(rig.read(Rig.addressOf(9), "fff1", CallOptions.DEFAULT.withTimeout(ofSeconds(1))))
                        .code())
                .isEqualTo(ErrorCode.DEVICE_NOT_FOUND);

        assertThat(rig.await(rig.gateway.devices().list(DeviceFilter.ANY, Duration.ZERO)))
                .extracting(device -> device.address().toString())
                .containsExactly(Rig.GADGET);
        rig.assertAtRest();
    }

    @Test
    void manyDevicesShareOneScanAndConnectSideBySide() {
        IntStream.rangeClosed(2, 20).forEach(rig::addGadget);
        Listener advertisements =
                rig.listenTo(rig.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        rig.await(Mono.when(
                rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)),
                rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(2))));
        assertThat(rig.adapter.scansStarted()).isOne();
        assertThat(rig.adapter.isScanning()).isTrue();

        assertThat(rig.await(Flux.range(1, 20)
                        .flatMap(i -> rig.read(Rig.addressOf(i), "fff1", CallOptions.DEFAULT))
                        .count()))
                .isEqualTo(20);
        advertisements.dispose();
        rig.assertAtRest();
    }

    @Test
    void anAbortedConnectIsRetriedAndItsFlickerIsNotAnnounced() {
        Listener states = rig.watch(EventType.CONNECTION);
        rig.gadget.refuseNextConnects(2);

        rig.await(rig.read("fff1"));
        assertThat(states.story()).containsExactly("connecting", "connected");
    }

    @Test
    void retriesOfAConnectEndWithTheCall() {
        rig.gadget.refuseNextConnects(100);
        assertThat(rig.failureOf(rig.read("fff1")).code()).isEqualTo(ErrorCode.DEVICE_UNREACHABLE);
        int attempts = rig.gadget.connectAttempts();
        rig.assertAtRest();
        assertThat(rig.gadget.connectAttempts()).isEqualTo(attempts).isBetween(30, 60);
    }

    @Test
    void aHeldLinkOutlivesTheIdleTimeUntilItIsDropped() {
        assertThat(rig.await(rig.hold()))
                .isEqualTo(
                        new ConnectionView(LinkState.CONNECTED, "hci0", 247, null, true, -60, 50.0, 0, 420, Phy.LE_1M));
        rig.pass(ofMinutes(10));
        assertThat(rig.gadget.isConnected()).isTrue();

        assertThat(rig.await(rig.gateway.devices().disconnect(Rig.GADGET)))
                .isEqualTo(new ConnectionView(LinkState.DISCONNECTED, null, null, DisconnectReason.REQUESTED, false));
        rig.assertAtRest();
    }

    @Test
    void disconnectCancelsAnAttemptAndFailsThoseWhoWait() {
        rig.gadget.setInRange(false);
        Pending<Result> write = rig.start(rig.write("fff1", "01"));
        rig.pass(ofSeconds(1));
        rig.await(rig.gateway.devices().disconnect(Rig.GADGET));

        assertThat(write.took()).isEqualTo(ofSeconds(1));
        assertThat(write.failure().outcome()).contains(Outcome.NOT_SENT);
        rig.assertAtRest();
    }

    @Test
    void aReadInFlightDoesNotUndoADisconnect() {
        Pending<String> read = rig.connected().start(rig.read("fff5"));
        rig.await(rig.gateway.devices().disconnect(Rig.GADGET));

        assertThat(read.failure().code()).isEqualTo(ErrorCode.LINK_LOST);
        assertThat(rig.gadget.connectAttempts()).isOne();
    }

    @Test
    void withNoUsableAdapterCallsFailAtOnceWithTheRemedy() {
        rig.await(rig.gateway.adapters().setPowered("hci0", false));
        Pending<String> read = rig.start(rig.read("fff1"));
        assertThat(read.took()).isZero();
        assertThat(read.failure()).hasMessageContaining("PATCH /api/v1/adapters/hci0");

        rig.radio.unplug("hci0");
        assertThat(rig.failureOf(rig.read("fff1")))
                .hasMessageContaining("Plug one in")
                .hasMessageContaining("profiles.active=demo");
    }

    @Test
    void theListIsBoundedAndNeverDropsADeviceInUse() {
        var small = new Rig("scan.max-devices=10");
        small.await(small.hold());
        IntStream.rangeClosed(2, 300).forEach(small::addGadget);

        assertThat(small.await(small.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1))))
                .hasSize(10)
                .anyMatch(device -> device.state() == LinkState.CONNECTED);
    }

    @Test
    void onlyTheNamedAdaptersAreOwned() {
        var picky = new Rig("adapters=hci1,bb-00-00-00-00-02");
        IntStream.of(1, 2, 3).forEach(picky::plugIn);
        assertThat(picky.await(picky.gateway.adapters().list()))
                .extracting(AdapterView::name)
                .containsExactly("hci1", "hci2");
    }
}
