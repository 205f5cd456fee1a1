package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkState;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The gateway ends only the links that it opened, unless a client asks. */
class OthersLinksTest {

    private final Rig rig = new Rig();

    @Test
    void aPartialTableIsRefusedAndTheLinkIsLeftUpUntilAClientEndsIt() {
        rig.connected().gadget.dropLink();
        rig.gadget.omitFromNextDiscovery("services/aaa0:0");
        rig.adapter.connectFromOutside(rig.gadget);
        rig.pass(ofMinutes(5));

        assertThat(rig.failureOf(rig.read("aaa1:0"))).hasMessageContaining("looks partial");
        assertThat(rig.failureOf(rig.read("aaa1:0"))).hasMessageContaining("DELETE");
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.DISCOVERY_FAILED);
        assertThat(rig.gadget.isConnected()).isTrue();
        assertThat(rig.gadget.connectAttempts()).isOne();

        rig.await(rig.gateway.devices().disconnect(Rig.GADGET));
        assertThat(rig.await(rig.read("aaa1:0"))).isEqualTo("a0");
    }

    @Test
    void aPinToAnotherAdapterLeavesItUp() {
        rig.plugIn(1);
        rig.adapter.connectFromOutside(rig.gadget);
        rig.restart("devices[0].address=" + Rig.GADGET, "devices[0].adapter=hci1");
        rig.pass(ofMinutes(5));

        assertThat(rig.gadget.isConnected()).isTrue();
        assertThat(rig.connection().state()).isEqualTo(LinkState.DISCONNECTED);
        rig.assertAtRest();
    }

    @Test
    void aFullControllerDoesNotEvictIt() {
        rig.adapter.limitLinks(2);
        List<SimulatedDevice> theirs = List.of(rig.addGadget(2), rig.addGadget(3));
        theirs.forEach(rig.adapter::connectFromOutside);

        assertThat(rig.failureOf(rig.read("fff1")).code()).isEqualTo(ErrorCode.LIMIT_REACHED);
        assertThat(theirs).allMatch(SimulatedDevice::isConnected);
    }

    @Test
    void ourOwnLinksFromBeforeAKillIdleOutAndOthersStay() {
        SimulatedDevice theirs = rig.addGadget(2);
        rig.adapter.connectFromOutside(theirs);
        rig.connected().killAndRestart();
        rig.pass(ofSeconds(5));
        rig.killAndRestart();

        assertThat(rig.await(rig.read("fff1"))).isEqualTo("00");
        assertThat(rig.gadget.connectAttempts()).isOne();
        rig.pass(ofSeconds(31));
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.IDLE);
        assertThat(rig.gadget.isConnected()).isFalse();
        assertThat(theirs.isConnected()).isTrue();
    }

    @Test
    void soDoesALinkThatCameOfAConnectWhichWasPendingThen() {
        rig.connected().gadget.setInRange(false);
        rig.start(rig.read("fff1"));
        rig.pass(ofSeconds(2));
        rig.killAndRestart();
        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(5));
        assertThat(rig.gadget.isConnected()).isTrue();

        rig.pass(ofSeconds(30));
        assertThat(rig.gadget.isConnected()).isFalse();
    }

    @Test
    void aLinkThatHasEndedSinceTheKillIsNotMistakenForALaterOne() {
        rig.connected().kill();
        rig.gadget.dropLink();
        rig.startGateway();
        rig.adapter.connectFromOutside(rig.gadget);
        rig.pass(ofMinutes(5));
        assertThat(rig.gadget.isConnected()).isTrue();
    }

    @Test
    void norIsOneFromBeforeTheStackRestarted() {
        rig.connected().kill();
        rig.radio.setRunning(false);
        rig.radio.setRunning(true);
        rig.adapter.connectFromOutside(rig.gadget);
        rig.startGateway();
        rig.pass(ofMinutes(5));
        assertThat(rig.gadget.isConnected()).isTrue();
    }
}
