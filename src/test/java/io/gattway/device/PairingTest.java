package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Passkey;
import io.gattway.gatt.Text;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

class PairingTest {

    private static final String LOCK = Rig.addressOf(2);
    private static final String IDENTITY = "CC:00:00:00:00:02";
    private static final Passkey RIGHT = new Passkey(4711);

    private final Rig rig = new Rig();

    @Test
    void anEncryptedValueNeedsPairingAndPairingTwiceIsHarmless() {
        Listener events = rig.watch(EventType.PAIRING);
        assertThat(rig.failureOf(rig.read("fff7")).code()).isEqualTo(ErrorCode.PAIRING_REQUIRED);

        rig.await(Mono.when(pair(Rig.GADGET, null), pair(Rig.GADGET, null)));
        assertThat(rig.await(pair(Rig.GADGET, null)).paired()).isTrue();
        assertThat(rig.await(rig.read("fff7"))).isEqualTo("5ec2");

        rig.await(rig.gateway.pairing().unpair(Rig.GADGET));
        rig.await(rig.gateway.pairing().unpair(Rig.GADGET));
        assertThat(events.payloads(Payload.Pairing.class))
                .extracting(event -> Text.of(event.state()))
                .containsExactly("refused", "paired", "unpaired");
    }

    @Test
    void onDemandACallPairsFirst() {
        rig.restart("pairing.on-demand=true");
        rig.await(rig.write("fff7", "01"));
        assertThat(rig.requests).containsExactly("write fff7 01");
        assertThat(rig.view(Rig.GADGET).paired()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"enter-passkey", "confirm-passkey"})
    void aPasskeyGivenWithTheCallAnswersThePrompt(String prompt) {
        addLock(prompt);
        assertThat(rig.failureOf(pair(LOCK, new Passkey(1))).code()).isEqualTo(ErrorCode.PAIRING_FAILED);
        assertThat(rig.await(pair(LOCK, RIGHT)).paired()).isTrue();
    }

    @Test
    void passkeyEntryWaitsForAPerson() {
        addLock("enter-passkey");
        Pending<DeviceView> pairing = rig.start(pair(LOCK, null));
        PairingRequest request = awaitPrompt();
        assertThat(request.passkey()).isNull();
        assertThat(rig.failureOf(rig.gateway.pairing().answer(request.id(), true, null)))
                .hasMessageContaining("passkey is missing");

        rig.await(rig.gateway.pairing().answer(request.id(), true, RIGHT));
        assertThat(pairing.result().paired()).isTrue();
        assertThat(rig.failureOf(rig.gateway.pairing().answer(request.id(), true, RIGHT))
                        .code())
                .isEqualTo(ErrorCode.NOT_FOUND);
    }

    @Test
    void aPasskeyToTypeOnTheDeviceIsShownUntilItIsTyped() {
        addLock("display-passkey");
        Pending<DeviceView> pairing = rig.start(pair(LOCK, null));
        assertThat(awaitPrompt().passkey()).isEqualTo("004711");

        assertThat(pairing.result().paired()).isTrue();
        assertThat(rig.gateway.pairing().requests()).isEmpty();
    }

    @Test
    void aPromptThatNobodyAnswersFailsAndFreesTheDevice() {
        addLock("confirm-passkey");
        assertThat(rig.failureOf(pair(LOCK, null))).hasMessageContaining("/pairing-requests");
        assertThat(rig.gateway.pairing().requests()).isEmpty();
        assertThat(rig.start(rig.read(LOCK, "fff1", CallOptions.DEFAULT)).took())
                .isLessThan(ofSeconds(1));
    }

    @Test
    void aPairingThatNobodyHereAskedForIsRefusedUnlessPromptsAreWanted() {
        rig.connected().gadget.askToPair();
        rig.pass(ofSeconds(1));
        assertThat(rig.view(Rig.GADGET).paired()).isFalse();

        rig.restart("pairing.prompt-unsolicited=true");
        rig.connected().gadget.askToPair();
        rig.await(rig.gateway.pairing().answer(awaitPrompt().id(), true, null));
        rig.pass(ofSeconds(1));
        assertThat(rig.view(Rig.GADGET).paired()).isTrue();
    }

    @Test
    void aStaleBondIsNamedBackedOffFromAndMendedByPairingAfresh() {
        rig.await(pair(Rig.GADGET, null));
        rig.await(rig.hold());
        rig.gadget.loseKeys();
        rig.gadget.dropLink();
        rig.pass(ofMinutes(10));

        assertThat(rig.gadget.connectAttempts()).isLessThan(30);
        assertThat(rig.connection().reason()).isEqualTo(DisconnectReason.STALE_BOND);
        assertThat(rig.failureOf(rig.read("fff7")).facts()).containsEntry("staleBond", true);
        assertThat(rig.failureOf(pair(Rig.GADGET, null)).facts()).containsEntry("staleBond", true);

        rig.await(rig.gateway.pairing().unpair(Rig.GADGET));
        rig.await(pair(Rig.GADGET, null));
        assertThat(rig.await(rig.read("fff7"))).isEqualTo("5ec2");
    }

    @Test
    void settingsStreamsAndTheOldUrlSurviveTheIdentityAddress() {
        SimulatedDevice lock = rig.addGadget(2, "pairing: {identity: '" + IDENTITY + "'}");
        rig.await(rig.set(LOCK, new DeviceSettings("lock", true, null, null)));
        Listener stream = rig.listenTo(
                rig.gateway.streams().notifications("lock", Rig.path("fff3"), null, null, CallOptions.DEFAULT));

        assertThat(rig.await(pair("lock", null)).address()).hasToString(IDENTITY);
        rig.pass(ofSeconds(1));
        lock.send("characteristics/fff3", Fixtures.hex("01"));
        assertThat(stream.payloads(Payload.Notification.class))
                .singleElement()
                .matches(packet -> packet.path().contains(IDENTITY));

        rig.restart();
        rig.pass(ofSeconds(1));
        assertThat(List.of(rig.view(LOCK), rig.view("lock"))).containsOnly(rig.view(IDENTITY));
        assertThat(lock.isConnected()).isTrue();
    }

    @Test
    void settingsMadeForTheIdentityApplyOnceItIsRevealed() {
        rig.addGadget(2, "pairing: {identity: '" + IDENTITY + "'}");
        rig.restart(
                "devices[0].address=" + IDENTITY,
                "devices[0].keep-connected=true",
                "devices[1].address=" + LOCK,
                "devices[1].alias=lock");
        rig.await(pair("lock", null));
        rig.pass(ofMinutes(5));

        assertThat(rig.view("lock")).matches(device -> device.keepConnected() && device.state() == LinkState.CONNECTED);
        assertThat(rig.await(rig.gateway.devices().list(DeviceFilter.ANY, Duration.ZERO)))
                .extracting(device -> device.address().toString())
                .containsExactly(Rig.GADGET, IDENTITY);
        assertThat(rig.gateway.status().leases()).isOne();
    }

    private void addLock(String prompt) {
        rig.addGadget(2, "pairing: {prompt: " + prompt + ", passkey: 004711}");
    }

    private Mono<DeviceView> pair(String device, Passkey passkey) {
        return rig.gateway.pairing().pair(device, passkey, CallOptions.DEFAULT);
    }

    private PairingRequest awaitPrompt() {
        rig.passUntil(() -> !rig.gateway.pairing().requests().isEmpty());
        return rig.gateway.pairing().requests().get(0);
    }
}
