package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;
import org.junit.jupiter.api.Test;

/** An ordinary table is used at once. One is doubted only on evidence, and then never gives the wrong twin. */
class BluezTablesTest {

    private final FakeBluez bluez = new FakeBluez().start();

    @Test
    void holesAndAnAdvertisedUuidThatIsNoServiceCostNothing() {
        bluez.on("Connect", call -> {
            bluez.device("UUIDs", new Variant<>(List.of("0000feaa-0000-1000-8000-00805f9b34fb"), "as"));
            connectWith(call, 0x20, 0x40);
        });
        Pending<String> read = bluez.start(bluez.read("aaa1:1"));

        assertThat(read.result()).isEqualTo("40");
        assertThat(read.took()).isLessThan(ofMillis(10));
        assertThat(bluez.calls).containsOnlyOnce("Connect");
    }

    @Test
    void objectsThatFollowServicesResolvedAreIncludedWithNoWait() {
        bluez.on("Connect", call -> {
            connectWith(call, 0x16);
            IntStream.of(0x13, 0x10).forEach(bluez::addService);
        });
        Pending<String> read = bluez.start(bluez.read("aaa1:0"));

        assertThat(read.result()).isEqualTo("10");
        assertThat(read.took()).isLessThan(ofMillis(10));
    }

    @Test
    void holesCountAgainstATableAfterADiscoveryWasCutShort() {
        bluez.once("Connect", first -> {
            bluez.device("Connected", true);
            bluez.succeed(first);
            bluez.loop.after(ofMillis(300), bluez::dropLink);
            bluez.once("Connect", second -> connectWith(second, 0x20));
        });
        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
        assertThat(bluez.calls).containsSubsequence("Disconnect", "RemoveDevice", "StartDiscovery", "Connect");
    }

    @Test
    void andAfterBluetoothdDiedUnderALink() {
        bluez.device("Connected", true);
        bluez.pass(ofSeconds(1));
        bluez.changeOwner("");
        bluez.changeOwner(":1.2");
        bluez.once("Connect", call -> connectWith(call, 0x20));
        bluez.pass(ofSeconds(1));

        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
    }

    @Test
    void aServiceChangedThatStallsEndsInANewDiscoveryAndLosesNoSubscription() {
        Listener second = bluez.listen("aaa1:1");
        IntStream.of(0x13, 0x16).forEach(bluez::removeService);
        bluez.pass(ofSeconds(10));

        assertThat(second.story()).endsWith("connected", "subscribed").doesNotContain("services-changed");
    }

    @Test
    void aServiceChangedThatOnlyAddsNeedsNoNewLink() {
        bluez.await(bluez.read("aaa1:0"));
        bluez.addService(0x40);
        bluez.pass(ofMillis(1));

        assertThat(bluez.await(bluez.read("aaa1:3"))).isEqualTo("40");
        assertThat(bluez.calls).containsOnlyOnce("Connect");
    }

    @Test
    void theMtuIsAskedForOnEachLink() {
        bluez.on("Get", call -> bluez.bus.reply(call, "v", new Variant<>(new UInt16(247))));
        assertThat(bluez.await(bluez.hold()).mtu()).isEqualTo(247);

        bluez.on("Get", call -> bluez.bus.reply(call, "v", new Variant<>(new UInt16(185))));
        bluez.dropLink();
        bluez.pass(ofSeconds(1));
        assertThat(bluez.connection().mtu()).isEqualTo(185);
    }

    @Test
    void aTableThatIsResolvedBeforeItsObjectsIsAwaited() {
        bluez.on("Connect", call -> {
            bluez.device("Connected", true);
            bluez.succeed(call);
            bluez.device("ServicesResolved", true);
            bluez.loop.after(ofSeconds(1), () -> bluez.addService(0x13));
            bluez.loop.after(ofMillis(1200), () -> bluez.addService(0x10));
        });
        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
    }

    @Test
    void twinsThatVanishAfterACrashAreNotBelieved() {
        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
        bluez.changeOwner("");
        bluez.changeOwner(":1.2");
        bluez.once("Connect", call -> connectWith(call, 0x16));
        bluez.pass(ofSeconds(1));

        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
    }

    @Test
    void callsWaitWhileServiceChangedRemovesAndAddsObjects() {
        Listener second = bluez.listen("aaa1:1");
        IntStream.of(0x10, 0x13).forEach(bluez::removeService);
        bluez.pass(ofMillis(1));
        Pending<String> read = bluez.start(bluez.read("aaa1:0"));
        bluez.pass(ofSeconds(1));
        bluez.addService(0x13);
        bluez.pass(ofSeconds(1));
        bluez.addService(0x10);

        assertThat(read.result()).isEqualTo("10");
        assertThat(second.story()).containsExactly("subscribed", "subscribed");
        assertThat(Collections.frequency(bluez.calls, "StartNotify")).isEqualTo(2);
    }

    @Test
    void aDiscoveryThatNeverEndsIsDisconnectedAndTriedAgain() {
        bluez.once("Connect", call -> connectWith(call));
        assertThat(bluez.await(bluez.read("aaa1:2", CallOptions.DEFAULT.withTimeout(ofMinutes(1)))))
                .isEqualTo("16");
        assertThat(bluez.calls).containsSubsequence("Connect", "Disconnect", "Connect");
    }

    private void connectWith(Message call, int... services) {
        bluez.device("Connected", true);
        bluez.succeed(call);
        IntStream.of(services).forEach(bluez::addService);
        bluez.device("ServicesResolved", true);
    }
}
