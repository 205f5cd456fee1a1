package io.gattway.fleet;

import static io.gattway.fleet.Building.GADGET;
import static io.gattway.fleet.Building.VALUE;
import static io.gattway.fleet.FleetGateway.ADMIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.access.Caller;
import io.gattway.access.Scope;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.json.Json;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FleetStreamsTest {

    private final Building building = new Building(1);
    private final FleetGateway attic = building.attic;
    private final FleetGateway hall = building.hall;
    private final FleetGateway cellar = building.cellar;

    @Test
    void eachGatewayGivesTheSameNotificationsWithTheSameIdsSoAClientResumesOnAnother() {
        Listener far = building.notifications(attic, VALUE);
        Listener near = building.notifications(cellar, VALUE);
        building.send("01", "02");
        far.dispose();
        building.send("03");

        Listener resumed = building.await(
                hall.listen("streamNotifications", VALUE, "'lastEventId':'%s'".formatted(far.lastId()), ADMIN));
        building.send("04");

        assertThat(far.story()).containsExactly("subscribed", "01", "02");
        assertThat(resumed.story()).containsExactly("subscribed", "03", "04");
        assertThat(far.events().get(1).json()).isEqualTo(near.events().get(1).json());
    }

    @Test
    void aStreamComesBackThroughAnotherGatewayWithinFifteenSecondsOfItsOwnersDeath() {
        Listener client = building.notifications(attic, VALUE);
        building.send("01");

        building.unplug(cellar);
        building.pass(ofSeconds(12));
        building.send("02");

        assertThat(client.story())
                .containsExactly("subscribed", "01", "gateway-lost", "disconnected", "connected", "subscribed", "02");
        assertThat(client.events()).map(event -> event.id().toString()).doesNotHaveDuplicates();
    }

    @Test
    void aStreamFollowsItsDeviceFromItsOwnGatewayAndBack() {
        Listener client = building.notifications(cellar, VALUE);

        building.moveOutOfRangeOf(cellar);
        building.pass(ofSeconds(10));
        building.send("01");
        building.gadget.moveIntoRangeOf("cellar");
        building.moveOutOfRangeOf(hall);
        building.pass(ofSeconds(10));
        building.send("02");

        assertThat(client.story())
                .containsSubsequence(
                        "disconnected",
                        "connected",
                        "subscribed",
                        "01",
                        "disconnected",
                        "connected",
                        "subscribed",
                        "02");
        assertThat(building.ownersOf(GADGET)).containsExactly("cellar");
    }

    @Test
    void aSleeperIsCaughtAtEachWakingAfterAChangeOfOwnerAndStaysWhereItIs() {
        Listener client = building.notifications(attic, VALUE);
        building.gadget.setInRange(false);
        building.unplug(cellar);

        for (int i = 0; i < 20; i++) {
            building.pass(ofSeconds(300 + 7L * i));
            building.gadget.setInRange(true);
            building.pass(ofSeconds(3));
            building.send("01");
            building.gadget.setInRange(false);
        }

        assertThat(client.values()).hasSize(20);
        assertThat(client.payloads(Payload.Gap.class)).hasSizeLessThan(3);
    }

    @Test
    void resumingGivesAGapOnlyIfTheEventsWereNotWantedMeanwhile() {
        Listener first = building.events(attic, "'type':'written'");
        building.await(hall.write(VALUE, "01", ""));
        building.pass(ofMillis(100));
        first.dispose();
        building.events(attic, "'type':'polled'");
        building.await(hall.write(VALUE, "02", ""));
        String resuming = "'type':'written','lastEventId':'%s'".formatted(first.lastId());

        Listener soon = building.events(attic, resuming);
        building.pass(ofMillis(100));
        soon.dispose();
        building.pass(ofSeconds(11));

        assertThat(soon.story()).containsExactly("written");
        assertThat(building.events(attic, resuming).story()).containsExactly("id-expired");
    }

    @Test
    void aLostMessageLosesNoEventWhileTheOwnersLogHasIt() {
        Listener client = building.notifications(attic, VALUE);
        building.send("01");

        building.nats.loses = subject -> subject.endsWith("attic.pipes");
        building.send("02");
        building.nats.loses = subject -> false;
        building.send("03");
        building.pass(ofSeconds(1));

        assertThat(client.story()).containsExactly("subscribed", "01", "subscribed", "02", "03");
    }

    @Test
    void aSlowClientGetsAGapThatCountsAndHoldsUpNobody() {
        var small = new Building(2, "streams.client-buffer=64KB");
        Listener slow = small.notifications(small.attic, VALUE);
        Listener quick = small.notifications(small.attic, VALUE);
        slow.stall();

        IntStream.range(0, 1000).forEach(i -> small.send("%04x".formatted(i)));
        slow.catchUp();
        small.pass(ofSeconds(1));

        assertThat(quick.values()).hasSize(1000).isSorted();
        assertThat(slow.values()).isSorted().endsWith("03e7");
        assertThat(slow.payloads(Payload.Gap.class))
                .singleElement()
                .extracting(Payload.Gap::missed)
                .isEqualTo(1000L - slow.values().size());
    }

    @Test
    void aStreamEndsRatherThanSlideToATwinAtTheNextOwner() {
        Listener client = building.notifications(attic, GADGET + "/services/aaa0:0/characteristics/aaa1");

        building.unplug(cellar);
        building.gadget.flash(Fixtures.device(Fixtures.resource("gadget.yaml")
                .replace(
                        "services:",
                        "services:\n  - {uuid: aaa0, characteristics: [{uuid: aaa1, properties: [notify]}]}")));
        building.pass(ofSeconds(20));

        assertThat(client.hasEnded()).isTrue();
        assertThat(client.payloads(Payload.Problem.class))
                .singleElement()
                .matches(problem -> problem.fatal() && problem.code() == ErrorCode.LAYOUT_CHANGED);
    }

    @Test
    void aStreamOutlivesAStopOfItsOwnerAndEndsWithItsOwnGateway() {
        Listener client = building.notifications(attic, VALUE);
        Listener atOwner = building.notifications(cellar, VALUE);

        building.await(cellar.stop());
        building.pass(ofSeconds(4));
        building.send("01");
        assertThat(client.story()).endsWith("connected", "subscribed", "01");
        assertThat(atOwner.hasEnded()).isTrue();

        building.await(attic.stop());
        building.pass(ofMinutes(3));
        assertThat(client.hasEnded()).isTrue();
        assertThat(building.gadget.isConnected()).isFalse();
    }

    @Test
    void aPacketThatThreeGatewaysHearArrivesOnceFromTheNearest() {
        building.gadget.setInRange(false);
        building.add(
                "{address: 'AA:00:00:00:00:09', advertisement: {interval: 2s, name: Tag, manufacturerData: {'ffff': '01'}}}");
        Listener client = building.await(attic.listen("streamAdvertisements", "", "'name':'tag','minRssi':-60", ADMIN));

        building.pass(ofSeconds(20));

        assertThat(client.events())
                .hasSize(10)
                .allSatisfy(event -> assertThat(new String(event.json(), UTF_8))
                        .contains("\"gateway\":\"cellar\"", "\"rssi\":-50", "\"ffff\":\"01\""));
    }

    @Test
    void eventsCrossTheNetworkOnlyWhileTheyAreWanted() {
        Listener local = building.notifications(cellar, VALUE);
        LongSupplier traffic = () -> {
            building.nats.bytesSent = 0;
            IntStream.range(0, 20).forEach(i -> building.send("00".repeat(200)));
            return building.nats.bytesSent;
        };
        building.pass(ofSeconds(5));
        assertThat(traffic.getAsLong()).isLessThan(1000);

        Listener other = building.events(attic, "'type':'written'");
        assertThat(traffic.getAsLong()).isLessThan(3000);
        Listener client = building.events(attic, "'type':'notification'");
        assertThat(traffic.getAsLong()).isGreaterThan(8000);
        client.dispose();
        building.pass(ofSeconds(11));
        assertThat(traffic.getAsLong()).isLessThan(3000);

        assertThat(client.values()).hasSize(20);
        assertThat(other.story()).isEmpty();
        assertThat(local.values()).hasSize(80);
    }

    @Test
    void theEventsOfAGatewayThatIsCutOffAreMarkedAsMissingBeforeAndAfter() {
        building.await(attic.json("connect", GADGET, ""));
        Listener client = building.events(attic, "'type':'written','device':'%s'".formatted(GADGET));
        building.await(hall.write(VALUE, "01", ""));
        building.pass(ofMillis(100));

        building.clientOf(hall).isCutOff = true;
        building.pass(ofSeconds(15));
        assertThat(client.story()).containsExactly("written", "gateway-lost");

        building.clientOf(hall).isCutOff = false;
        building.pass(ofSeconds(15));
        assertThat(client.story()).containsExactly("written", "gateway-lost", "gateway-lost");
    }

    @Test
    void aTokenSeesOnlyItsDevicesEventsOfOtherGatewaysToo() {
        building.addGadget(2, "");
        var guest = new Caller("guest", Set.of(Scope.READ), List.of(Rig.addressOf(2)), null);
        Listener client = building.await(attic.listen("streamEvents", "", "", guest));

        building.await(hall.write(VALUE, "01", ""));
        building.await(hall.json("pair", Rig.addressOf(2), ""));
        building.pass(ofSeconds(1));

        assertThat(client.story()).contains("connected").doesNotContain("pairing", "written");
    }

    @Test
    void presenceNamesTheNearestGatewayAndLeavesOnlyWithTheLast() {
        var scanning = new Building(3, "scan.continuous=true");
        scanning.gadget.setInRange(false);
        scanning.pass(ofMinutes(5));
        Listener client = scanning.events(scanning.attic, "'type':'presence'");

        scanning.gadget.setInRange(true);
        scanning.pass(ofSeconds(10));
        scanning.gadget.setSignal("hall", -48);
        scanning.pass(ofSeconds(10));
        scanning.gadget.setSignal("cellar", -75);
        scanning.pass(ofSeconds(10));
        scanning.gadget.moveOutOfRangeOf("cellar");
        scanning.pass(ofMinutes(5));
        scanning.gadget.setInRange(false);
        scanning.pass(ofMinutes(5));

        assertThat(client.events())
                .map(event -> Json.read(event.json()))
                .map(event -> event.get("state").asString() + " "
                        + event.get("gateway").asString())
                .containsExactly("arrived cellar", "arrived hall", "left hall");
    }
}
