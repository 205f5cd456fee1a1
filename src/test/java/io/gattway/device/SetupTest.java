package io.gattway.device;

import static io.gattway.testing.Fixtures.steps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Profile;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

class SetupTest {
    private static final Routine LOG_IN = steps(
            "{'op':'write','path':'fff1','hex':'5e'}",
            "{'op':'delay','duration':'1s'}",
            "{'op':'write','path':'fff4','hex':'c2'}");
    private static final Routine BROKEN = steps("{'op':'write','path':'dead','hex':'5e'}");

    private final Rig rig = new Rig();

    @Test
    void itAsksForNoLinkAndRunsOnceOnEachBeforeAnyCall() {
        set(LOG_IN);
        rig.assertAtRest();
        assertThat(rig.gadget.connectAttempts()).isZero();

        rig.await(rig.read("fff5", CallOptions.DEFAULT.withPriority(Priority.HIGH)));
        rig.await(rig.read("fff1"));
        rig.assertAtRest();
        rig.restart();
        rig.await(rig.read("fff1"));

        assertThat(rig.requests)
                .containsExactly(
                        "write fff1 5e",
                        "write fff4 c2",
                        "read fff5",
                        "read fff1",
                        "write fff1 5e",
                        "write fff4 c2",
                        "read fff1");
    }

    @Test
    void itRunsBeforeSubscriptionsAreEnabledAgainAndBeforeWatches() {
        set(LOG_IN);
        rig.listen("fff3");
        rig.await(rig.set(
                Rig.GADGET, new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("fff1"), ofMillis(500))))));
        rig.pass(ofSeconds(5));
        rig.gadget.dropLink();
        rig.requests.clear();
        rig.pass(ofSeconds(10));

        assertThat(rig.requests).startsWith("write fff1 5e", "write fff4 c2", "subscribe fff3", "read fff1");
    }

    @Test
    void aLinkThatIsLostHalfwayIsSetUpFromTheStart() {
        set(LOG_IN);
        Pending<String> read = rig.start(rig.read("fff5"));
        rig.passUntil(() -> !rig.requests.isEmpty());
        rig.pass(ofMillis(500));
        rig.gadget.dropLink();

        assertThat(read.result()).isEqualTo("55");
        assertThat(rig.requests).containsExactly("write fff1 5e", "write fff1 5e", "write fff4 c2", "read fff5");
    }

    @Test
    void aNewTableOnTheSameLinkNeedsNoNewSetup() {
        set(LOG_IN);
        rig.await(rig.read("fff1"));
        rig.gadget.flash(Fixtures.device(Fixtures.resource("gadget.yaml") + "  - {uuid: bbb0, characteristics: []}\n"));
        rig.pass(ofSeconds(1));
        rig.await(rig.read("fff1"));

        assertThat(rig.writes()).hasSize(2);
    }

    @Test
    void whileItHasFailedCallsSaySoAndOnlyForcedOnesAndPairingPass() {
        set(BROKEN);
        Listener events = rig.watch(EventType.PROBLEM);

        GattException refused = rig.failureOf(rig.write("fff1", "01"));
        assertThat(refused.code()).isEqualTo(ErrorCode.SETUP_FAILED);
        assertThat(refused.outcome()).contains(Outcome.NOT_SENT);
        assertThat(refused).hasMessageContainingAll("attribute-not-found", "steps[0]", "force=true");
        assertThat(rig.failureOf(rig.gateway
                                .streams()
                                .notifications(Rig.GADGET, Rig.path("fff3"), null, null, CallOptions.DEFAULT))
                        .code())
                .isEqualTo(ErrorCode.SETUP_FAILED);
        assertThat(rig.failureOf(rig.gateway.attributes().snapshot(Rig.GADGET, CallOptions.DEFAULT))
                        .code())
                .isEqualTo(ErrorCode.SETUP_FAILED);
        assertThat(events.payloads(Payload.Problem.class).get(0))
                .matches(problem -> problem.code() == ErrorCode.SETUP_FAILED
                        && problem.path().endsWith("/characteristics/dead"));
        assertThat(rig.requests).isEmpty();

        rig.await(rig.gateway
                .attributes()
                .read(Rig.GADGET, new Step.Read(Rig.path("fff1"), 0, null, null, true), CallOptions.DEFAULT));
        assertThat(rig.await(rig.gateway.pairing().pair(Rig.GADGET, null, CallOptions.DEFAULT))
                        .paired())
                .isTrue();
        assertThat(rig.requests).containsExactly("read fff1");

        events.dispose();
        rig.assertAtRest();
    }

    @Test
    void mendingItTakesEffectAtOnceForStreamsAndWatchesToo() {
        Listener stream = rig.listen("fff3");
        set(BROKEN);
        rig.gadget.dropLink();
        rig.await(rig.set(
                Rig.GADGET, new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("fff1"), ofHours(1))))));
        rig.pass(ofMinutes(10));
        assertThat(stream.payloads(Payload.Problem.class))
                .extracting(Payload.Problem::code)
                .containsOnly(ErrorCode.SETUP_FAILED);
        rig.requests.clear();

        set(LOG_IN);
        rig.pass(ofSeconds(2));
        assertThat(rig.requests).containsExactly("write fff1 5e", "write fff4 c2", "subscribe fff3", "read fff1");
    }

    @Test
    void removingItLetsCallsThrough() {
        set(BROKEN);
        rig.failureOf(rig.read("fff1"));
        set(null);
        assertThat(rig.await(rig.read("fff1"))).isEqualTo("00");
    }

    @Test
    void itIsTriedAgainOnTheSameLink() {
        set(LOG_IN);
        rig.gadget.failNextRequest(0x80);
        rig.await(rig.hold());
        rig.pass(ofSeconds(5));

        assertThat(rig.writes()).containsExactly("fff1 5e", "fff1 5e", "fff4 c2");
        assertThat(rig.await(rig.read("fff1"))).isEqualTo("5e");
    }

    @Test
    void aDeviceThatHangsUpOnItIsNotCalledForEver() {
        set(LOG_IN);
        rig.gadget.onRequest(request -> rig.gadget.dropLink());

        assertThat(rig.failureOf(rig.read("fff1", CallOptions.DEFAULT.withTimeout(ofHours(1)))))
                .hasMessageContainingAll("setup has failed", "link-lost");
        rig.assertAtRest();
        assertThat(rig.requests).containsExactly("write fff1 5e", "write fff1 5e", "write fff1 5e");
    }

    @Test
    void aForcedReadGetsThroughToADeviceThatHangsUpOnIt() {
        set(LOG_IN);
        rig.gadget.onRequest(request -> {
            if (request.kind() != SimulatedDevice.Request.Kind.READ) {
                rig.gadget.dropLink();
            }
        });

        assertThat(rig.await(rig.gateway
                                .attributes()
                                .read(
                                        Rig.GADGET,
                                        new Step.Read(Rig.path("fff1"), 0, null, null, true),
                                        CallOptions.DEFAULT))
                        .path())
                .endsWith("fff1:0");
    }

    @Test
    void aFullDiskDoesNotTakeADeviceWithoutTwinsAway() {
        rig.gadget.flash(Fixtures.device(
                "{address: '%s', services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [read, write]}]}]}"
                        .formatted(Rig.GADGET)));
        set(steps("{'op':'write','path':'fff1','hex':'5e'}"));
        rig.storage.setFull(true);

        assertThat(rig.await(rig.read("fff1", CallOptions.DEFAULT))).isEqualTo("5e");
    }

    @Test
    void aValueThatDoesNotFitIsNotQuotedToOtherClients() {
        rig.extensions = new Extensions(
                List.of(),
                List.of(Profile.parse(
                        "p.yaml",
                        "{match: {service: fff0}, characteristics: [{uuid: fff1, fields: [{name: pin, type: u8}]}]}"
                                .getBytes(UTF_8))),
                List.of());
        rig.restart();
        set(steps("{'op':'write','path':'fff1','value':{'pin':471100}}"));

        assertThat(rig.failureOf(rig.read("fff1")))
                .hasMessageContaining("steps[0]: value")
                .hasMessageNotContaining("4711");
    }

    private void set(Routine setup) {
        rig.configure(config -> config.withSetup(setup));
    }
}
