package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.device.DeviceFilter;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.testing.Listener;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodReturn;
import org.junit.jupiter.api.Test;

class BluezRecoveryTest {

    private final FakeBluez bluez = new FakeBluez();

    @Test
    void itWaitsForTheBusAndThenForBluetoothd() {
        bluez.bus.reachable = false;
        bluez.changeOwner("");
        assertThat(bluez.start().failureOf(bluez.read("aaa1:0"))).hasMessageContaining("D-Bus system bus");

        bluez.bus.reachable = true;
        bluez.pass(ofSeconds(10));
        assertThat(bluez.failureOf(bluez.read("aaa1:0"))).hasMessageContaining("systemctl start bluetooth");

        bluez.changeOwner(":1.2");
        bluez.pass(ofSeconds(1));
        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
    }

    @Test
    void aWriteInFlightWhenTheBusGoesHasAnUnknownOutcome() {
        bluez.start().on("WriteValue", call -> bluez.bus.close());
        assertThat(bluez.failureOf(bluez.write("aaa1:0", "01")).outcome()).contains(Outcome.UNKNOWN);
        assertThat(bluez.calls).containsOnlyOnce("WriteValue");
    }

    @Test
    void aNewBluetoothdGetsTheAgentTheScanAndTheSubscriptionAgain() {
        Listener stream = bluez.start().listen("aaa1:1");
        bluez.listenTo(bluez.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        bluez.pass(ofSeconds(1));
        bluez.changeOwner("");
        bluez.pass(ofSeconds(1));
        bluez.calls.clear();
        bluez.changeOwner(":1.2");
        bluez.pass(ofSeconds(5));

        assertThat(bluez.calls).containsOnlyOnce("Connect", "StartNotify").contains("RegisterAgent", "StartDiscovery");
        assertThat(stream.story()).endsWith("connected", "subscribed");
    }

    @Test
    void aScanThatBluezStillCountsIsStoppedAndStartedAfresh() {
        bluez.start().once("StartDiscovery", call -> bluez.fail(call, "InProgress", "Operation already in progress"));
        bluez.await(bluez.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)));
        assertThat(bluez.calls).containsSubsequence("StartDiscovery", "StopDiscovery", "StartDiscovery");
    }

    @Test
    void afterARefusedStopTheNextScanAloneIsStartedTwice() {
        bluez.start().once("StopDiscovery", call -> bluez.fail(call, "InProgress", "Operation already in progress"));
        callsOfAScan();

        assertThat(callsOfAScan())
                .containsExactly("StartDiscovery", "StopDiscovery", "StartDiscovery", "StopDiscovery");
        assertThat(callsOfAScan()).containsExactly("StartDiscovery", "StopDiscovery");
    }

    private List<String> callsOfAScan() {
        bluez.calls.clear();
        bluez.await(bluez.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)));
        bluez.pass(ofSeconds(30));
        return bluez.calls.stream().filter(call -> call.endsWith("Discovery")).toList();
    }

    @Test
    void connectsThatBluezDropsWithTheirDeviceAreTriedAgainAndDoNotUseUpTheBus() {
        Set<Long> unanswered = new HashSet<>();
        bluez.start().on("Ping", ping -> {
            assertThat(unanswered.remove(ping.getSerial())).isTrue();
            bluez.succeed(ping);
        });
        bluez.on("Connect", call -> {
            unanswered.add(call.getSerial());
            bluez.removeDevice();
            bluez.loop.after(ofMillis(300), bluez::addDevice);
        });
        bluez.failureOf(bluez.read("aaa1:0", CallOptions.DEFAULT.withTimeout(ofMinutes(10))));
        bluez.pass(ofSeconds(2));

        assertThat(Collections.frequency(bluez.calls, "Connect")).isGreaterThan(200);
        assertThat(unanswered).isEmpty();
        assertThat(bluez.calls).containsOnlyOnce("Hello");
    }

    @Test
    void aBusConnectionThatIsCloggedAllTheSameIsReplaced() {
        bluez.start().on("Ping", ping -> {});
        bluez.on("Set", call -> {});
        IntStream.range(0, 100)
                .forEach(i -> bluez.start(bluez.gateway.adapters().setPowered("hci0", true)));
        bluez.pass(ofSeconds(30));
        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
    }

    @Test
    void aLinkWithNoGattIsGivenUpAndDisconnected() {
        bluez.start("links.discovery-timeout=5s").on("Connect", call -> {
            bluez.device("Connected", true, "ServicesResolved", true);
            bluez.succeed(call);
        });
        assertThat(bluez.failureOf(bluez.read("aaa1:0"))).hasMessageContaining("services could not be discovered");
        bluez.pass(ofSeconds(10));
        assertThat(Collections.frequency(bluez.calls, "Disconnect"))
                .isEqualTo(Collections.frequency(bluez.calls, "Connect"));
    }

    @Test
    void theAddressIsFollowedThoughThePathStays() {
        bluez.start().on("Pair", call -> {
            bluez.device("Address", "CC:00:00:00:00:01", "Paired", true);
            bluez.succeed(call);
        });
        assertThat(bluez.await(bluez.gateway.pairing().pair(FakeBluez.ADDRESS, null, CallOptions.DEFAULT))
                        .address())
                .hasToString("CC:00:00:00:00:01");

        bluez.await(bluez.gateway.devices().disconnect("CC:00:00:00:00:01"));
        assertThat(bluez.await(bluez.read("CC:00:00:00:00:01", "aaa1:2", CallOptions.DEFAULT)))
                .isEqualTo("16");
    }

    @Test
    void onlyBluetoothdCanRaiseAPrompt() {
        bluez.start("pairing.prompt-unsolicited=true");
        bluez.call(":1.66", "org.bluez.Agent1", "RequestAuthorization", "o", new DBusPath(FakeBluez.DEVICE));
        bluez.pass(ofSeconds(1));
        assertThat(bluez.gateway.pairing().requests()).isEmpty();
        assertThat(bluez.answers)
                .extracting(Message::getName)
                .containsExactly("org.freedesktop.DBus.Error.UnknownMethod");

        bluez.call(":1.1", "org.bluez.Agent1", "RequestAuthorization", "o", new DBusPath(FakeBluez.DEVICE));
        bluez.pass(ofSeconds(1));
        assertThat(bluez.gateway.pairing().requests()).hasSize(1);
        bluez.call(":1.1", "org.bluez.Agent1", "Cancel", null);
        bluez.pass(ofSeconds(1));
        assertThat(bluez.gateway.pairing().requests()).isEmpty();
    }

    @Test
    void aDeviceThatAsksToPairAsItConnectsIsRefusedUnlessAPairingWaits() {
        bluez.start().on("Connect", call -> {
            bluez.device("Connected", true);
            bluez.succeed(call);
            bluez.call(":1.1", "org.bluez.Agent1", "RequestAuthorization", "o", new DBusPath(FakeBluez.DEVICE));
            bluez.loop.after(ofMillis(100), () -> {
                if (bluez.answers.remove(0) instanceof MethodReturn) {
                    bluez.addService(0x10);
                    bluez.device("Paired", true, "ServicesResolved", true);
                } else {
                    bluez.dropLink();
                }
            });
        });
        assertThat(bluez.failureOf(bluez.read("aaa1:0")).code()).isEqualTo(ErrorCode.PAIRING_REQUIRED);
        assertThat(bluez.await(bluez.gateway.pairing().pair(FakeBluez.ADDRESS, null, CallOptions.DEFAULT))
                        .paired())
                .isTrue();
    }
}
