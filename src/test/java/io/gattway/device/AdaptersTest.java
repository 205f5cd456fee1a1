package io.gattway.device;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.sim.SimulatedAdapter;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class AdaptersTest {

    private final Rig rig = new Rig("links.max-per-adapter=2");

    @Test
    void oneListAndTheStrongerSignalWins() {
        rig.plugIn(1);
        rig.gadget.setSignal("hci1", -40);

        assertThat(rig.await(rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1))))
                .hasSize(1);
        assertThat(rig.await(rig.hold()).adapter()).isEqualTo("hci1");
    }

    @Test
    void equalSignalsSpreadTheLoad() {
        rig.plugIn(1);
        IntStream.rangeClosed(2, 4).forEach(rig::addGadget);
        rig.await(rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)));

        assertThat(List.of(hold(1), hold(2))).containsExactlyInAnyOrder("hci0", "hci1");
    }

    @Test
    void aCallFailsOverFromAnAdapterThatCannotReachTheDevice() {
        rig.await(rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)));
        rig.plugIn(1);
        rig.gadget.moveOutOfRangeOf("hci0");
        assertThat(hold(1)).isEqualTo("hci1");
    }

    @Test
    void aHeldLinkMovesWhenItsAdapterGoes() {
        hold(1);
        rig.plugIn(1);
        rig.radio.unplug("hci0");
        rig.pass(ofSeconds(3));
        assertThat(rig.connection().adapter()).isEqualTo("hci1");
    }

    @Test
    void atTheLimitTheLinkIdleLongestIsEvictedAndOnlyHeldOnesRefuse() {
        List<SimulatedDevice> others =
                IntStream.rangeClosed(2, 4).mapToObj(rig::addGadget).toList();
        IntStream.of(1, 2, 3)
                .forEach(number -> rig.await(rig.read(Rig.addressOf(number), "fff1", CallOptions.DEFAULT)));
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.EVICTED);
        assertThat(others.get(0).isConnected()).isTrue();

        IntStream.of(2, 3).forEach(this::hold);
        assertThat(rig.failureOf(rig.read("fff1")).code()).isEqualTo(ErrorCode.LIMIT_REACHED);
    }

    @Test
    void moreCallersThanLinksAllGetTheirTurn() {
        IntStream.rangeClosed(2, 10).forEach(rig::addGadget);
        Pending<Long> reads = rig.start(Flux.range(1, 10)
                .flatMap(number -> rig.read(Rig.addressOf(number), "fff1", CallOptions.DEFAULT))
                .count());
        rig.passUntil(() -> {
            assertThat(rig.gateway.status().adapters().get(0).connections()).isLessThanOrEqualTo(2);
            return reads.isDone();
        });
        assertThat(reads.result()).isEqualTo(10);
    }

    @Test
    void aPinMovesTheLinkAndAllowsNoFailover() {
        hold(1);
        SimulatedAdapter second = rig.plugIn(1);
        rig.await(rig.set(Rig.GADGET, new DeviceSettings(null, null, "BB:00:00:00:00:01", null)));
        rig.pass(ofSeconds(3));
        assertThat(rig.connection().adapter()).isEqualTo("hci1");

        second.setPowered(false);
        assertThat(rig.failureOf(rig.read("fff1"))).hasMessageContaining("pinned");
    }

    @Test
    void aBondKeepsTheDeviceOnItsAdapter() {
        rig.await(rig.gateway.pairing().pair(Rig.GADGET, null, CallOptions.DEFAULT));
        rig.gadget.dropLink();
        rig.plugIn(1);
        rig.gadget.setSignal("hci1", -30);
        rig.await(rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)));
        assertThat(hold(1)).isEqualTo("hci0");
    }

    private String hold(int number) {
        return rig.await(rig.gateway.devices().connect(Rig.addressOf(number), CallOptions.DEFAULT))
                .adapter();
    }
}
