package io.gattway.fleet;

import static io.gattway.fleet.Building.GADGET;
import static io.gattway.fleet.Building.VALUE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.fleet.members.MemberState;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OwnersTest {

    private static final String POLL = "'watch':[{'path':'characteristics/fff1','every':'10s'}]";

    private final Building building = new Building(1);
    private final FleetGateway attic = building.attic;
    private final FleetGateway hall = building.hall;
    private final FleetGateway cellar = building.cellar;

    @Test
    void callsThatComeToAllAtOnceShareTheOneLinkOfTheGatewayThatHearsBest() {
        var reads = building.all.stream()
                .map(gateway -> building.start(gateway.read(VALUE, "")))
                .toList();

        assertThat(reads).map(Pending::result).containsExactly("00", "00", "00");
        assertThat(building.ownersOf(GADGET)).containsExactly("cellar");
        assertThat(building.gadget.connectAttempts()).isEqualTo(1);
    }

    @Test
    void anUnusedLeaseIsReleasedAndNothingScansOrSendsAfterwards() {
        building.await(attic.read(VALUE, ""));
        building.pass(ofMinutes(5));
        building.nats.bytesSent = 0;
        building.pass(ofSeconds(20));

        assertThat(building.ownersOf(GADGET)).isEmpty();
        assertThat(building.nats.get("gattway_owners", "aa0000000001")).isEmpty();
        assertThat(building.all).allMatch(gateway -> gateway.gateway.status().leases() == 0);
        assertThat(building.all).allMatch(gateway -> gateway.memory.calls().used() == 0);
        assertThat(building.nats.bytesSent).isLessThan(1000);
    }

    @Test
    void aWorkingLinkStaysThoughAnotherGatewayWouldHearBetterAndSoDoesItsLeaseForHours() {
        building.await(attic.json("connect", GADGET, ""));
        building.gadget.setSignal("attic", -30);
        building.pass(Duration.ofHours(1));

        assertThat(building.ownersOf(GADGET)).containsExactly("cellar");
        assertThat(building.nats.get("gattway_owners", "aa0000000001")).isPresent();
        assertThat(building.gadget.connectAttempts()).isEqualTo(1);
    }

    @Test
    void aDeviceThatRefusesEverybodyComesToRestAtOneGateway() {
        building.await(attic.json("connect", GADGET, ""));
        building.gadget.refuseNextConnects(1_000_000);
        building.gadget.dropLink();
        building.pass(ofMinutes(10));

        assertThat(building.all.stream()
                        .mapToLong(gateway -> gateway.fleet.handovers())
                        .sum())
                .isBetween(1L, 12L);
    }

    @Test
    void aHeldLinkFollowsItsDeviceAndOutlivesItsOwnerUntilItIsEnded() {
        building.await(attic.json("connect", GADGET, ""));

        building.moveOutOfRangeOf(cellar);
        building.pass(ofSeconds(10));
        assertThat(building.ownersOf(GADGET)).containsExactly("hall");
        assertThat(building.await(cellar.json("getConnection", GADGET, "")).toString())
                .contains("\"state\":\"connected\"", "\"adapter\":\"hall\"", "\"held\":true");

        building.unplug(hall);
        building.pass(ofSeconds(13));
        assertThat(building.ownersOf(GADGET)).containsExactly("attic");
        assertThat(building.gadget.isConnected()).isTrue();

        building.await(cellar.json("disconnect", GADGET, ""));
        building.unplug(attic);
        building.pass(ofSeconds(30));
        assertThat(building.ownersOf(GADGET)).isEmpty();
    }

    @Test
    void aCallThatWaitsForADeviceWhichHasMovedIsAnsweredByTheNextOwner() {
        building.await(attic.read(VALUE, ""));
        building.moveOutOfRangeOf(cellar);

        building.await(attic.write(VALUE, "01", ""));

        assertThat(building.writes).containsExactly("01");
        assertThat(building.ownersOf(GADGET)).containsExactly("hall");
    }

    @Test
    void aPinWinsOverTheSignalAndMovesAHeldLink() {
        building.await(attic.json("connect", GADGET, ""));

        building.await(hall.json("updateDevice", GADGET, "'adapter':'%s'".formatted(FleetGateway.adapterOf("attic"))));
        building.pass(ofMillis(100));

        assertThat(building.await(hall.read(VALUE, ""))).isEqualTo("00");
        assertThat(building.ownersOf(GADGET)).containsExactly("attic");
        assertThat(building.await(hall.json("getConnection", GADGET, ""))
                        .get("held")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aBondWinsOverTheSignalUntilItIsErasedFromAnyGateway() {
        building.await(cellar.json("pair", GADGET, ""));
        building.gadget.setSignal("attic", -30);
        building.pass(ofMinutes(5));

        assertThat(building.await(hall.read(GADGET + "/characteristics/fff7", "")))
                .isEqualTo("5ec2");
        assertThat(building.ownersOf(GADGET)).containsExactly("cellar");

        building.pass(ofMinutes(5));
        building.await(hall.json("unpair", GADGET, ""));
        building.await(hall.read(VALUE, ""));
        assertThat(building.ownersOf(GADGET)).containsExactly("attic");
    }

    @Test
    void aLinkThatStandsGoesBackToTheBondWhenItsGatewayReturns() {
        building.await(cellar.json("pair", GADGET, ""));
        building.await(attic.json("connect", GADGET, ""));
        building.await(cellar.stop());
        building.pass(ofSeconds(15));
        assertThat(building.ownersOf(GADGET)).containsExactly("hall");

        building.start(cellar);
        building.pass(ofSeconds(15));

        assertThat(building.await(hall.read(GADGET + "/characteristics/fff7", "")))
                .isEqualTo("5ec2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2s", "5500ms", "8s", "10s"})
    void aSlowAdvertiserThatAllHearIsConnectedAndStillRoams(String interval) {
        building.gadget.setInRange(false);
        SimulatedDevice slow = building.add(Fixtures.resource("gadget.yaml")
                .replace(GADGET, Rig.addressOf(2))
                .replace("name: Gadget", "interval: " + interval));

        building.await(attic.json("connect", Rig.addressOf(2), "'timeout':'60s'"));
        assertThat(building.all.stream()
                        .mapToLong(gateway -> gateway.fleet.handovers())
                        .sum())
                .isLessThan(2);

        slow.moveOutOfRangeOf(building.ownersOf(Rig.addressOf(2)).get(0));
        slow.dropLink();
        building.pass(ofSeconds(70));
        assertThat(slow.isConnected()).isTrue();
    }

    @Test
    void aDeviceRoamsForAClientThatGivesUpQuickly() {
        building.await(attic.read(VALUE, ""));
        building.moveOutOfRangeOf(cellar);

        assertThat(building.failureOf(attic.read(VALUE, "'timeout':'400ms'")).detail())
                .contains("400ms");
        building.pass(ofSeconds(10));

        assertThat(building.await(attic.read(VALUE, "'timeout':'1s'"))).isEqualTo("00");
    }

    @ParameterizedTest
    @CsvSource({"2s, 100ms, false", "3s, 100ms, false", "50ms, 3s, true", "50ms, 10s, true"})
    void aDeviceThatNeedsSeveralAttemptsIsNotHandedRoundForEver(String latency, String interval, boolean isFussy) {
        building.gadget.setInRange(false);
        if (isFussy) {
            building.all.forEach(gateway -> gateway.adapter.refuseConnectsWhileBusy());
        }
        building.add(Fixtures.resource("gadget.yaml")
                .replace(GADGET, Rig.addressOf(2))
                .replace("name: Gadget", "interval: " + interval)
                .replace("latency: 50ms", "latency: " + latency));

        assertThat(building.await(attic.read(Rig.addressOf(2) + "/characteristics/fff1", "'timeout':'5m'")))
                .isEqualTo("00");
        assertThat(building.all.stream()
                        .mapToLong(gateway -> gateway.fleet.handovers())
                        .sum())
                .isLessThan(6);
    }

    @Test
    void aWatchThatHasWrittenAndThenFailedIsNotRunAgainByTheNextOwner() {
        building.await(
                attic.json(
                        "updateDevice",
                        GADGET,
                        "'watch':[{'every':'24h','steps':[{'op':'write','path':'characteristics/fff1','hex':'01'},{'op':'read','path':'characteristics/fff7'}]}]"));
        building.pass(ofMinutes(1));

        building.await(cellar.stop());
        building.pass(ofMinutes(30));

        assertThat(building.writes).containsExactly("01");
    }

    @Test
    void forgettingEndsAHoldThatWaitsForItsNextOwner() {
        building.await(attic.json("connect", GADGET, ""));
        building.unplug(cellar);
        building.passUntil(
                () -> attic.fleet.gateways().stream().anyMatch(other -> other.state() == MemberState.UNREACHABLE));

        building.await(attic.json("forgetDevice", GADGET, ""));
        building.pass(ofMinutes(1));

        assertThat(building.gadget.isConnected()).isFalse();
    }

    @Test
    void aGatewayWhoseBluetoothIsDownHasAnotherForgetTheSettings() {
        var deaf = new FleetGateway(building.loop, new SimulatedRadio(building.loop), "shed");
        building.start(deaf);
        building.await(attic.json("updateDevice", GADGET, "'alias':'desk','keepConnected':true"));
        building.pass(ofSeconds(5));
        deaf.radio.setRunning(false);

        building.await(deaf.json("forgetDevice", "desk", ""));
        building.pass(ofSeconds(1));

        assertThat(attic.gateway.devices().findAddress("desk")).isEmpty();
        assertThat(building.gadget.isConnected()).isFalse();
    }

    @Test
    void aFullGatewayLeavesADeviceToOneWithRoom() {
        var small = new Building(2, "links.max-per-adapter=1");
        small.addGadget(2, "");
        small.await(small.attic.json("connect", GADGET, ""));

        small.await(small.attic.json("connect", Rig.addressOf(2), ""));

        assertThat(small.ownersOf(Rig.addressOf(2))).containsExactly("hall");
    }

    @Test
    void aWatchRunsOnceAndGoesOnWhenItsGatewayStopsOrDies() {
        var reads = new AtomicInteger();
        building.gadget.onRequest(request -> reads.incrementAndGet());
        building.await(attic.json("updateDevice", GADGET, POLL));

        building.pass(ofSeconds(58));
        assertThat(reads).hasValue(6);
        assertThat(building.ownersOf(GADGET)).containsExactly("cellar");

        building.await(cellar.stop());
        building.pass(ofSeconds(4));
        assertThat(reads).hasValue(7);

        building.unplug(hall);
        building.pass(ofSeconds(13));
        assertThat(reads).hasValue(8);
        assertThat(building.ownersOf(GADGET)).containsExactly("attic");
    }

    @Test
    void aDailyWatchKeepsItsScheduleAcrossOwnersAndRunsAtOnceWhenItIsSetAgain() {
        String daily = "'watch':[{'every':'24h','steps':[{'op':'write','path':'characteristics/fff1','hex':'01'}]}]";
        building.await(attic.json("updateDevice", GADGET, daily));
        building.pass(ofMinutes(1));

        building.moveOutOfRangeOf(cellar);
        building.await(attic.read(VALUE, ""));
        building.unplug(hall);
        building.pass(ofMinutes(1));
        building.await(attic.stop());
        building.start(attic);
        building.pass(ofMinutes(30));
        assertThat(building.writes).hasSize(1);

        building.await(attic.json("updateDevice", GADGET, "'watch':null"));
        building.await(attic.json("updateDevice", GADGET, daily));
        building.pass(ofSeconds(20));
        assertThat(building.writes).hasSize(2);
    }

    @Test
    void aWatchThatIsDeclaredOnOneGatewayRunsThere() {
        building.await(attic.stop());
        building.start(attic, "devices[0].address=" + GADGET, "devices[0].keep-connected=true");
        building.pass(ofSeconds(10));

        assertThat(building.ownersOf(GADGET)).containsExactly("attic");
        assertThat(building.gadget.isConnected()).isTrue();
    }

    @Test
    void aWatchMovesWhenItsGatewayLosesItsAdapter() {
        building.await(attic.json("updateDevice", GADGET, POLL));
        building.pass(ofSeconds(5));

        building.radio.unplug("cellar");
        building.pass(ofSeconds(10));

        assertThat(building.ownersOf(GADGET)).containsExactly("hall");
        assertThat(building.await(cellar.read(VALUE, ""))).isEqualTo("00");
    }

    @Test
    void aGatewayThatComesBackEndsTheLinkThatItsKillHasLeftOrGetsTheDeviceBack() {
        building.await(attic.json("connect", GADGET, ""));
        building.kill(cellar);
        building.pass(ofSeconds(20));

        building.start(cellar);
        building.pass(ofSeconds(10));

        assertThat(building.ownersOf(GADGET)).hasSize(1);
        assertThat(building.await(attic.json("getConnection", GADGET, "")).toString())
                .contains("\"state\":\"connected\"", "\"held\":true");
    }

    @Test
    void linksAndOwnersOutlastARestartOfNats() {
        building.await(attic.json("updateDevice", GADGET, "'keepConnected':true"));
        building.pass(ofSeconds(5));

        building.nats.kill();
        building.pass(ofSeconds(60));
        assertThat(building.await(cellar.read(VALUE, ""))).isEqualTo("00");
        building.nats.start();
        building.pass(ofSeconds(30));

        assertThat(building.ownersOf(GADGET)).containsExactly("cellar");
        assertThat(building.gadget.connectAttempts()).isEqualTo(1);
    }

    @Test
    void withoutNatsEachServesWhatItHearsAndRefusesSettings() {
        building.nats.kill();
        building.pass(ofSeconds(1));
        building.addGadget(2, "").moveOutOfRangeOf("attic");

        assertThat(building.await(attic.read(VALUE, ""))).isEqualTo("00");
        assertThat(building.failureOf(attic.read(Rig.addressOf(2) + "/characteristics/fff1", "'timeout':'2s'"))
                        .detail())
                .contains("out of its fleet");
        assertThat(building.failureOf(attic.json("updateDevice", GADGET, "'alias':'desk'"))
                        .code())
                .isEqualTo(ErrorCode.FLEET_UNAVAILABLE);

        building.nats.start();
        building.pass(ofSeconds(6));
        assertThat(building.await(cellar.read(VALUE, ""))).isEqualTo("00");
        assertThat(building.ownersOf(GADGET)).containsExactly("attic");
    }

    @Test
    void aCallerInTheProcessCannotTakeAnotherGatewaysDevice() {
        building.await(attic.json("connect", GADGET, ""));

        GattException failure = building.failureOf(hall.gateway.devices().connect(GADGET, CallOptions.DEFAULT));

        assertThat(failure.detail()).isEqualTo("The gateway cellar owns the device.");
        assertThat(building.gadget.connectAttempts()).isEqualTo(1);
    }
}
