package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.devicefile.DeviceFile;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirmwareTest {

    private static final String ORIGINAL = Fixtures.resource("gadget.yaml");
    private static final DeviceFile WITH_A_NEW_SERVICE_FIRST =
            Fixtures.device(ORIGINAL.replace("services:\n", "services:\n  - uuid: 180f\n"));
    private static final DeviceFile WITHOUT_THE_FIRST_TWIN =
            Fixtures.device(ORIGINAL.replaceFirst("(?s)  - uuid: aaa0.*?hex: a0}\n", ""));

    private final Rig rig = new Rig();

    @Test
    void pathsAndSubscriptionsFollowAttributesThatMove() {
        Listener second = rig.listen("aaa1:1");
        CallOptions oldLayout = CallOptions.DEFAULT.withLayout(layout());
        rig.gadget.flash(WITH_A_NEW_SERVICE_FIRST);

        assertThat(rig.failureOf(rig.write("aaa1:1", "ff", oldLayout)).code()).isEqualTo(ErrorCode.LAYOUT_CHANGED);
        assertThat(rig.await(rig.read("aaa1:1"))).isEqualTo("a1");
        rig.send("aaa1:1", "01");
        assertThat(second.story()).containsExactly("subscribed", "services-changed", "subscribed", "01");
        assertThat(second.payloads(Payload.ServicesChanged.class).get(0).layout())
                .isEqualTo(layout());
    }

    @Test
    void aSubscriptionEndsRatherThanSlideToATwin() {
        Listener first = rig.listen("aaa1:0");
        Listener unaffected = rig.listen("fff3");
        rig.gadget.flash(WITHOUT_THE_FIRST_TWIN);
        rig.pass(ofSeconds(5));
        rig.send("aaa1:0", "01");
        rig.send("fff3", "02");

        assertThat(first.story()).endsWith("services-changed", "problem");
        assertThat(first.hasEnded()).isTrue();
        assertThat(unaffected.values()).containsExactly("02");
    }

    @Test
    void aWatchDoesNotSlideEitherAndResumesWithTheOldFirmware() {
        rig.await(rig.set(
                Rig.GADGET, new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("aaa1:0"), null)))));
        rig.pass(ofSeconds(1));
        rig.gadget.flash(WITHOUT_THE_FIRST_TWIN);
        rig.pass(ofMinutes(10));
        assertThat(rig.gadget.isSubscribed("characteristics/aaa1:0")).isFalse();

        rig.gadget.flash(Fixtures.device(ORIGINAL));
        rig.pass(ofMinutes(6));
        assertThat(rig.gadget.isSubscribed("characteristics/aaa1:0")).isTrue();
    }

    @Test
    void twinsThatVanishAreLookedForAgainEvenAfterARestart() {
        rig.connected().restart();
        Listener changes = rig.watch(EventType.SERVICES_CHANGED);
        rig.gadget.omitFromNextDiscovery("services/aaa0:0");

        assertThat(rig.await(rig.read("aaa1:0"))).isEqualTo("a0");
        assertThat(changes.events()).isEmpty();
    }

    @Test
    void aSecondDiscoveryThatAgreesIsBelieved() {
        rig.connected().gadget.dropLink();
        rig.gadget.omitFromNextDiscovery("services/aaa0:0");
        rig.gadget.omitFromNextDiscovery("services/aaa0:0");

        assertThat(rig.await(rig.read("aaa1"))).isEqualTo("a1");
        assertThat(rig.gadget.connectAttempts()).isEqualTo(3);
    }

    @Test
    void aCacheResetKeepsStreamsAndAsksBeforeErasingABond() {
        Listener stream = rig.listen("fff3");
        rig.await(rig.gateway.pairing().pair(Rig.GADGET, null, CallOptions.DEFAULT));
        assertThat(rig.failureOf(rig.gateway.devices().resetCache(Rig.GADGET, false)))
                .hasMessageContaining("unpair=true");

        rig.await(rig.gateway.devices().resetCache(Rig.GADGET, true));
        rig.pass(ofSeconds(5));
        assertThat(stream.story()).endsWith("connected", "subscribed");
        assertThat(rig.view(Rig.GADGET).paired()).isFalse();
    }

    private String layout() {
        return rig.await(rig.gateway.attributes().table(Rig.GADGET, CallOptions.DEFAULT))
                .layout();
    }
}
