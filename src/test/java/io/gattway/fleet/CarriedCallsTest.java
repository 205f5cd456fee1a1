package io.gattway.fleet;

import static io.gattway.fleet.Building.GADGET;
import static io.gattway.fleet.Building.VALUE;
import static io.gattway.fleet.FleetGateway.ADMIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.access.Caller;
import io.gattway.access.Scope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.json.Json;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.LogLines;
import io.gattway.testing.Rig;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

class CarriedCallsTest {

    private static final String SLOW = GADGET + "/characteristics/fff5";

    private final Building building = new Building(1);
    private final FleetGateway attic = building.attic;
    private final FleetGateway cellar = building.cellar;

    @BeforeEach
    void link() {
        building.await(attic.read(VALUE, ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            read{kind}          | /services/aaa0:1/characteristics/aaa1 | 'format':'uint8'
            read{kind}          | /characteristics/aaa1 |
            read{kind}          | /characteristics/fff7 |
            read{kind}          | /characteristics/fff1 | 'layout':'other'
            read{kind}          | /characteristics/fff1 | 'offset':-1
            write{kind}         | /characteristics/fff1 | 'value':1.50,'format':'float32'
            write{kind}         | /characteristics/fff3 | 'hex':'01'
            exchange            | /characteristics/fff2 | 'hex':'01','replyFrom':'fff3'
            batch               | | 'steps':[{'op':'write','path':'characteristics/fff1','hex':'07'},{'op':'read','path':'characteristics/fff7'}]
            batch               | | 'steps':[{'op':'delay','duration':'1s'},{'op':'read','path':'characteristics/fff5'}]
            get{kind}           | /services/fff0 |
            listServices        | |
            listCharacteristics | |
            snapshot            | |
            getProfile          | |
            getConnection       | |
            set                 | | 'field':'none','value':1
            """)
    void aCarriedCallEndsAsItDoesAtTheOwner(String id, String path, String arguments) {
        Function<FleetGateway, String> end = entry -> building.await(entry.call(
                        id, GADGET + Objects.toString(path, ""), Objects.toString(arguments, ""), null, ADMIN)
                .onErrorResume(
                        GattException.class,
                        failure -> Mono.just(List.of(failure.code(), failure.detail(), failure.facts())))
                .map(result ->
                        new String(Json.write(result), UTF_8).replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z", "TIME"))
                .defaultIfEmpty("nothing"));

        assertThat(end.apply(attic)).isEqualTo(end.apply(cellar));
        assertThat(attic.fleet.carriedCalls()).isEqualTo(2);
    }

    @Test
    void aBodyLargerThanAMessageOfNatsArrivesWhole() {
        byte[] body = new byte[1_500_000];
        new Random(1).nextBytes(body);

        building.await(attic.call(
                "write{kind}",
                GADGET + "/characteristics/fff2",
                "'chunk':'auto','timeout':'1h'",
                Bytes.of(body),
                ADMIN));

        assertThat(String.join("", building.writes)).isEqualTo(Bytes.of(body).toString());
        assertThat(building.all).allMatch(gateway -> gateway.memory.calls().used() == 0);
    }

    @Test
    void thereIsOneQueueWithItsPrioritiesWhereverCallsComeIn() {
        building.start(cellar.read(SLOW, ""));
        building.pass(ofMillis(100));
        building.start(attic.write(VALUE, "01", "'priority':'low'"));
        building.start(building.hall.write(VALUE, "02", ""));
        building.start(attic.write(VALUE, "03", "'priority':'high'"));
        building.pass(ofSeconds(3));

        assertThat(building.writes).containsExactly("03", "02", "01");
    }

    @Test
    void writesKeepTheirOrderWhileTheDeviceMoves() {
        building.moveOutOfRangeOf(cellar);
        List<String> values = IntStream.range(0, 60).mapToObj("%02x"::formatted).toList();

        values.forEach(hex -> {
            building.start(attic.write(VALUE, hex, ""));
            building.pass(ofMillis(130));
        });
        building.pass(ofSeconds(10));

        assertThat(building.writes).isEqualTo(values);
    }

    @Test
    void aWriteThatIsHeldUpOnItsWayIsNotSentAfterItsDeadline() {
        building.clientOf(cellar).lag = ofSeconds(3);

        GattException failure = building.failureOf(attic.write(VALUE, "01", "'timeout':'1s'"));
        building.pass(ofSeconds(10));

        assertThat(failure.code()).isEqualTo(ErrorCode.TIMEOUT);
        assertThat(building.writes).isEmpty();
    }

    @Test
    void aCallerThatLeavesTakesItsWriteOutOfTheOwnersQueue() {
        building.start(cellar.read(SLOW, ""));
        var write = building.start(attic.write(VALUE, "01", ""));
        building.pass(ofMillis(100));

        write.cancel();
        building.pass(ofSeconds(5));

        assertThat(building.writes).isEmpty();
    }

    @Test
    void whenTheOwnerDiesAWriteIsUnknownAndNotRepeatedWhileAReadIsAnsweredByTheNext() {
        building.gadget.onRequest(request -> {
            if (request.kind() == SimulatedDevice.Request.Kind.WRITE) {
                building.kill(cellar);
                building.gadget.dropLink();
            }
        });

        var write = building.start(attic.write(SLOW, "01", ""));
        var read = building.start(attic.read(VALUE, ""));

        assertThat(write.failure().outcome()).contains(Outcome.UNKNOWN);
        assertThat(write.failure().facts()).containsOnlyKeys("outcome");
        assertThat(read.result()).isEqualTo("00");
        assertThat(building.writes).containsExactly("01");
        assertThat(attic.fleet.unknownOutcomes()).isEqualTo(1);
    }

    @Test
    void aWriteThatNoGatewayHasTakenIsNotSent() {
        building.unplug(cellar);
        building.pass(ofMillis(4500));

        assertThat(building.failureOf(attic.write(VALUE, "01", "'timeout':'1s'"))
                        .outcome())
                .contains(Outcome.NOT_SENT);
        building.await(attic.write(VALUE, "02", ""));
        assertThat(building.writes).containsExactly("02");
    }

    @Test
    void callsThatWaitAtAStoppingOwnerGoToTheNext() {
        building.start(attic.read(SLOW, ""));
        var write = building.start(attic.write(VALUE, "01", ""));
        building.pass(ofMillis(100));

        building.await(cellar.stop());

        assertThat(write.result()).isNull();
        assertThat(building.writes).containsExactly("01");
    }

    @Test
    void accessIsCheckedAndAuditedOnceWhereTheCallComesIn() {
        var reader = new Caller("reader", Set.of(Scope.READ), null, null);
        var guest = new Caller("guest", Set.of(Scope.WRITE), List.of(Rig.addressOf(2)), null);
        String batch = "'steps':[{'op':'write','path':'characteristics/fff1','hex':'07'}]";
        try (var audit = new LogLines("io.gattway.audit")) {
            assertThat(building.failureOf(attic.call("batch", GADGET, batch, null, reader))
                            .code())
                    .isEqualTo(ErrorCode.FORBIDDEN);
            assertThat(building.failureOf(attic.call("batch", GADGET, batch, null, guest))
                            .code())
                    .isEqualTo(ErrorCode.FORBIDDEN);
            building.await(attic.json("batch", GADGET, batch));

            assertThat(audit.lines()).hasSize(3).allMatch(line -> line.contains("from='attic'"));
        }
        assertThat(building.writes).containsExactly("07");
    }

    @Test
    void aPromptIsSeenAndAnsweredOnAnyGateway() {
        building.addGadget(2, "pairing: {prompt: enter-passkey, passkey: '123456'}");
        var pairing = building.start(attic.json("pair", Rig.addressOf(2), ""));
        building.pass(ofSeconds(3));

        String id = building.await(building.hall.json("listPairingRequests", "", ""))
                .get(0)
                .get("id")
                .asString();
        var guest = new Caller("guest", Set.of(Scope.ADMIN), List.of(GADGET), null);
        assertThat(building.await(building.hall.call("listPairingRequests", "", "", null, guest)))
                .isEqualTo(List.of());
        assertThat(building.failureOf(building.hall.call("answerPairingRequest", id, "'accept':false", null, guest))
                        .code())
                .isEqualTo(ErrorCode.FORBIDDEN);
        building.await(building.hall.json("answerPairingRequest", id, "'accept':true,'passkey':'123456'"));

        assertThat(pairing.result().get("paired").asBoolean()).isTrue();
    }

    @Test
    void anAliasWorksOnEveryGatewayAsSoonAsItIsSet() {
        var read = attic.json("updateDevice", GADGET, "'alias':'desk'")
                .then(Mono.defer(() -> building.hall.read("desk/characteristics/fff1", "")));

        assertThat(building.await(read)).isEqualTo("00");
    }

    @Test
    void aSlowGatewayThatForgetsADeviceLeavesTheSettingsThatCameSince() {
        building.await(attic.json("updateDevice", GADGET, "'alias':'old'"));
        building.pass(ofSeconds(3));
        building.clientOf(cellar).lag = ofSeconds(3);

        var forgetting = building.start(attic.json("forgetDevice", GADGET, ""));
        building.pass(ofSeconds(1));
        building.await(building.hall.json("updateDevice", GADGET, "'alias':'new'"));
        building.pass(ofSeconds(10));

        assertThat(forgetting.succeeded()).isTrue();
        assertThat(building.all)
                .allMatch(
                        gateway -> gateway.gateway.devices().findAddress("new").isPresent());
    }

    @Test
    void disconnectingFailsTheCallsThatAreStillLookingForAnOwner() {
        building.addGadget(2, "");
        var hold = building.start(attic.json("connect", Rig.addressOf(2), ""));
        var write = building.start(attic.write(Rig.addressOf(2) + "/characteristics/fff1", "01", ""));
        building.pass(ofMillis(300));

        building.await(attic.json("disconnect", Rig.addressOf(2), ""));

        assertThat(hold.failure().code()).isEqualTo(ErrorCode.LINK_LOST);
        assertThat(write.failure().outcome()).contains(Outcome.NOT_SENT);
    }

    @Test
    void theLatestValueArrivesThoughItsCallerLeavesAndTheDeviceMoves() {
        building.moveOutOfRangeOf(cellar);
        building.start(attic.write(VALUE, "01", "'latest':true"));
        var last = building.start(attic.write(VALUE, "02", "'latest':true"));
        building.pass(ofMillis(100));

        last.cancel();
        building.pass(ofSeconds(10));

        assertThat(building.writes).containsExactly("02");
    }

    @Test
    void aDeviceIsShownAsItsOwnerHasItAndForgottenEverywhere() {
        JsonNode changed = building.await(attic.json("updateDevice", GADGET, "'alias':'desk'"));
        JsonNode shown = building.await(building.hall.json("getDevice", "desk", ""));

        assertThat(changed).isEqualTo(shown);
        assertThat(shown.get("gateway").asString() + " " + shown.get("state").asString())
                .isEqualTo("cellar connected");

        building.pass(ofSeconds(3));
        building.gadget.setInRange(false);
        building.await(building.hall.json("forgetDevice", "desk", ""));
        building.pass(ofSeconds(3));
        assertThat(building.all)
                .allSatisfy(gateway -> assertThat(building.failureOf(gateway.json("getDevice", GADGET, ""))
                                .code())
                        .isEqualTo(ErrorCode.DEVICE_NOT_FOUND));
    }
}
