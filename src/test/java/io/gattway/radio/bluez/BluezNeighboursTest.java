package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.device.DeviceFilter;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.LinkState;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.testing.Pending;
import java.util.ArrayList;
import java.util.List;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodReturn;
import org.junit.jupiter.api.Test;

/** Other programs' links and agents on the same bluetoothd. */
class BluezNeighboursTest {

    private static final String HEADSET_PROFILE = "0000111e-0000-1000-8000-00805f9b34fb";

    private final FakeBluez bluez = new FakeBluez();

    @Test
    void classicHeadphonesAreLeftAloneEvenWhenAClientReadsThem() {
        bluez.on("Connect", bluez::succeed);
        bluez.start().device("Connected", true, "ServicesResolved", true, "Paired", true);
        bluez.pass(ofMinutes(5));
        assertThat(bluez.calls).doesNotContain("Connect");

        assertThat(bluez.failureOf(bluez.read("aaa1", CallOptions.DEFAULT.withTimeout(ofMinutes(1)))))
                .hasMessageContaining("Classic");
        bluez.pass(ofMinutes(5));
        bluez.await(bluez.gateway.stop());
        assertThat(bluez.calls).doesNotContain("Disconnect", "RemoveDevice");
    }

    @Test
    void headphonesKeepAStuckAdapterFromBeingSwitchedOff() {
        bluez.start().device("Connected", true, "ServicesResolved", true);
        bluez.on("StartDiscovery", call -> bluez.fail(call, "Failed", "stuck"));
        bluez.listenTo(bluez.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        bluez.pass(ofMinutes(10));
        assertThat(bluez.calls).doesNotContain("Set");

        bluez.dropLink();
        bluez.pass(ofMinutes(5));
        assertThat(bluez.calls).contains("Set");
    }

    @Test
    void aLinkThatAnotherProgramIsStillDiscoveringIsUsedButNotOurs() {
        bluez.start().device("Connected", true);
        bluez.pass(ofMillis(10));
        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
        bluez.pass(ofMinutes(5));
        assertThat(bluez.calls).doesNotContain("Disconnect");
    }

    @Test
    void adoptingALinkLeavesNothingRunning() {
        bluez.start().addService(0x10);
        bluez.device("Connected", true, "ServicesResolved", true);
        bluez.pass(ofSeconds(1));
        assertThat(bluez.connection().state()).isEqualTo(LinkState.CONNECTED);

        bluez.dropLink();
        bluez.assertAtRest();
        assertThat(bluez.calls).doesNotContain("Connect", "StartDiscovery");
    }

    @Test
    void anotherProgramsPendingConnectIsNotCancelled() {
        bluez.start().on("Connect", call -> bluez.fail(call, "InProgress", "In Progress"));
        assertThat(bluez.failureOf(bluez.read("aaa1:0"))).hasMessageContaining("Another program");
        bluez.pass(ofMinutes(1));
        assertThat(bluez.calls).doesNotContain("Disconnect");
    }

    @Test
    void aHeadsetThatComesWhileOurConnectIsPendingSurvivesItsEnd() {
        List<Message> pending = new ArrayList<>();
        bluez.start().on("Connect", pending::add);
        Pending<String> read = bluez.start(bluez.read("aaa1:0"));
        bluez.pass(ofSeconds(5));
        bluez.device("Connected", true, "ServicesResolved", true);
        read.failure();
        bluez.pass(ofSeconds(10));
        bluez.fail(pending.get(0), "Failed", "le-connection-abort-by-local");
        bluez.pass(ofMinutes(5));

        assertThat(bluez.calls).doesNotContain("Disconnect");
        assertThat(bluez.gateway.status().leases()).isZero();
    }

    @Test
    void ourLinkStaysOursWhenBluezFailsToEndIt() {
        bluez.start().once("Disconnect", call -> {});
        bluez.await(bluez.read("aaa1:0"));
        bluez.pass(ofMinutes(2));
        bluez.await(bluez.read("aaa1:0"));
        bluez.assertAtRest();
    }

    @Test
    void ourLinkStaysOursWhenOnlyTheBusConnectionIsLost() {
        bluez.await(bluez.start().read("aaa1:0"));
        bluez.bus.close();
        bluez.pass(ofSeconds(10));
        assertThat(bluez.connection().state()).isEqualTo(LinkState.CONNECTED);
        bluez.pass(ofSeconds(30));
        assertThat(bluez.connection().reason()).isEqualTo(DisconnectReason.IDLE);
    }

    @Test
    void unlessAnotherProgramHasSubscribedOnItMeanwhile() {
        bluez.await(bluez.start().read("aaa1:0"));
        bluez.bus.close();
        bluez.change(FakeBluez.characteristicPath(0x13), BusNames.CHARACTERISTIC, "Notifying", true);
        bluez.pass(ofMinutes(5));
        assertThat(bluez.calls).doesNotContain("Disconnect");
    }

    @Test
    void theAgentIsTheDefaultOnlyAroundWhatADeviceHasNotYetDoneUnasked() {
        bluez.start().pass(ofMinutes(1));
        assertThat(agentCalls()).containsExactly("RegisterAgent");

        bluez.calls.clear();
        bluez.await(bluez.read("aaa1:0"));
        bluez.pass(ofSeconds(5));
        assertThat(agentCalls()).containsExactly("RequestDefaultAgent", "UnregisterAgent", "RegisterAgent");
        assertThat(bluez.calls).containsSubsequence("RequestDefaultAgent", "Connect", "ReadValue", "UnregisterAgent");

        bluez.calls.clear();
        bluez.pass(ofMinutes(1));
        bluez.await(bluez.read("aaa1:0"));
        assertThat(agentCalls()).isEmpty();
        bluez.await(bluez.write("aaa1:0", "01"));
        assertThat(bluez.calls).endsWith("RequestDefaultAgent", "WriteValue");
    }

    @Test
    void aHeldDeviceThatIsAwayDoesNotKeepTheAgent() {
        bluez.on("Connect", call -> {});
        bluez.start("devices[0].address=" + FakeBluez.ADDRESS, "devices[0].keep-connected=true");
        bluez.pass(ofMinutes(10));
        assertThat(agentCalls()).containsOnlyOnce("RequestDefaultAgent").endsWith("UnregisterAgent", "RegisterAgent");
    }

    @Test
    void anAdapterThatOurUnregisteringLeftUnpairableIsMadePairableAgain() {
        bluez.start().change(FakeBluez.HCI, BusNames.ADAPTER, "Pairable", false);
        bluez.pass(ofSeconds(1));
        assertThat(bluez.calls).as("what another program chose").doesNotContain("Set");

        bluez.await(bluez.read("aaa1:0"));
        bluez.pass(ofSeconds(5));
        bluez.change(FakeBluez.HCI, BusNames.ADAPTER, "Pairable", false);
        bluez.pass(ofSeconds(1));
        assertThat(bluez.calls).endsWith("Set");
    }

    @Test
    void aPairedHeadsetMayReturnAndAStrangerMayNot() {
        bluez.start();
        assertThat(accepts("AuthorizeService", "os", new DBusPath(FakeBluez.DEVICE), HEADSET_PROFILE))
                .isFalse();
        assertThat(accepts("RequestAuthorization", "o", new DBusPath(FakeBluez.DEVICE)))
                .isFalse();

        bluez.device("Paired", true);
        assertThat(accepts("AuthorizeService", "os", new DBusPath(FakeBluez.DEVICE), HEADSET_PROFILE))
                .isTrue();
    }

    @Test
    void afterAQuestionThatWasNotOursTheNextTryGoesToAnotherAgent() {
        bluez.start("pairing.prompt-unsolicited=true").pass(ofSeconds(1));
        bluez.calls.clear();
        assertThat(accepts("RequestPinCode", "o", new DBusPath(FakeBluez.DEVICE)))
                .isFalse();
        bluez.pass(ofSeconds(55));
        assertThat(agentCalls()).containsExactly("UnregisterAgent", "RegisterAgent");
        bluez.pass(ofSeconds(10));
        assertThat(agentCalls()).endsWith("RequestDefaultAgent");
    }

    @Test
    void aRequestOfOursIsNeverLeftToAnotherAgentEvenThen() {
        bluez.start();
        accepts("RequestPinCode", "o", new DBusPath(FakeBluez.DEVICE));
        bluez.calls.clear();
        bluez.await(bluez.read("aaa1:0"));
        assertThat(bluez.calls).containsSubsequence("RequestDefaultAgent", "ReadValue");
    }

    @Test
    void anUnansweredRequestDoesNotKeepTheAgent() {
        bluez.start().on("ReadValue", call -> {});
        bluez.start(bluez.read("aaa1:0"));
        bluez.pass(ofSeconds(12));
        assertThat(agentCalls()).endsWith("UnregisterAgent", "RegisterAgent");
    }

    @Test
    void aHeldDeviceIsTriedEverySecondWhileAnotherProgramsConnectIsInTheWay() {
        bluez.on("Connect", call -> bluez.fail(call, "InProgress", "In Progress"));
        bluez.start(
                "scan.silence-timeout=1h",
                "scan.continuous=true",
                "devices[0].address=" + FakeBluez.ADDRESS,
                "devices[0].keep-connected=true");
        bluez.pass(ofMinutes(10));
        assertThat(bluez.calls).containsOnlyOnce("StopDiscovery");

        bluez.calls.clear();
        bluez.pass(ofMillis(1100));
        assertThat(bluez.calls).contains("Connect");
    }

    @Test
    void ourLinkIsNotReleasedWhileAnotherProgramIsSubscribedOnIt() {
        bluez.await(bluez.start().read("aaa1:0"));
        bluez.change(FakeBluez.characteristicPath(0x13), BusNames.CHARACTERISTIC, "Notifying", true);
        bluez.pass(ofMinutes(5));
        assertThat(bluez.calls).doesNotContain("Disconnect");

        bluez.change(FakeBluez.characteristicPath(0x13), BusNames.CHARACTERISTIC, "Notifying", false);
        bluez.assertAtRest();
    }

    @Test
    void norWhenTheGatewayStops() {
        bluez.await(bluez.start().read("aaa1:0"));
        bluez.change(FakeBluez.characteristicPath(0x13), BusNames.CHARACTERISTIC, "Notifying", true);
        bluez.pass(ofSeconds(1));
        bluez.await(bluez.gateway.stop());
        assertThat(bluez.calls).doesNotContain("Disconnect");
    }

    @Test
    void aLinkThatWeHaveTakenBackIsEndedWhenItsChannelDies() {
        bluez.await(bluez.start().hold());
        bluez.bus.close();
        bluez.pass(ofSeconds(10));
        bluez.once("ReadValue", call -> bluez.fail(call, "Failed", "Not connected"));

        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
        assertThat(bluez.calls).containsSubsequence("ReadValue", "Disconnect", "Connect", "ReadValue");
    }

    private boolean accepts(String member, String signature, Object... values) {
        bluez.call(":1.1", "org.bluez.Agent1", member, signature, values);
        bluez.pass(ofMillis(10));
        return bluez.answers.remove(0) instanceof MethodReturn;
    }

    private List<String> agentCalls() {
        return bluez.calls.stream().filter(member -> member.endsWith("Agent")).toList();
    }
}
