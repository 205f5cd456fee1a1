package io.gattway.mqtt;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.gattway.device.CallOptions;
import io.gattway.device.DeviceKey;
import io.gattway.device.DeviceSettings;
import io.gattway.device.Step;
import io.gattway.device.Watch;
import io.gattway.gatt.DeviceAddress;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Rig;
import io.gattway.testing.SealedPackets;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatesTest extends BridgeTest {

    private static final String SCALE = "AA:00:00:00:00:07";

    @BeforeEach
    void start() {
        gateway.start(ALL_SENSORS, NO_DISCOVERY);
    }

    @Test
    void aStateHasTheLatestOfEachFieldAndComesAfterOnline() {
        hearEvery(ofSeconds(1), SENSOR, "40015d026608", "4003bf13");

        assertThat(broker.seen)
                .filteredOn(each -> each.topic().contains(idOf(SENSOR)))
                .map(each -> (each.message().retained() ? "retained " : "") + each.text())
                .containsExactly(
                        "retained online",
                        "{\"battery\":93,\"temperature\":21.5,\"rssi\":-60,\"at\":\"1970-01-01T00:00:00.100Z\"}",
                        "{\"battery\":93,\"temperature\":21.5,\"humidity\":50.55,\"rssi\":-60,\"at\":\"1970-01-01T00:00:01.100Z\"}");
    }

    @Test
    void aRepeatGoesOutOnceAMinuteWhateverItsSignal() {
        for (int i = 0; i < 1500; i++) {
            gateway.hear(SENSOR, Bridged.bthome(null, -60 - i % 7, WARM));
            time.pass(ofMillis(100));
        }
        assertThat(states(SENSOR)).hasSize(3);
    }

    @Test
    void aFloodOfReadingsIsThinnedAndEndsOnTheLast() {
        IntStream.range(0, 1000).forEach(i -> hearEvery(ofMillis(10), SENSOR, counting(i)));
        settle();

        List<Integer> sent =
                values(SENSOR, "count").stream().map(Integer::valueOf).toList();
        assertThat(sent).isSorted().startsWith(0, 1, 2).endsWith(999).hasSize(30);
        assertThat(gateway.dropped()).containsOnly(entry("superseded", 970L));
    }

    @Test
    void allDevicesTogetherKeepToTheRate() {
        gateway.stop();
        gateway.start(ALL_SENSORS, NO_DISCOVERY, "mqtt.max-rate=10");
        broker.seen.clear();
        IntStream.rangeClosed(1, 100).forEach(i -> gateway.hear(sensor(i), WARM));
        settle();
        assertThat(broker.seen).hasSizeBetween(50, 60);

        time.pass(ofSeconds(20));
        IntStream.rangeClosed(1, 100).forEach(i -> assertThat(states(sensor(i))).hasSize(1));
    }

    @Test
    void eachPressGoesOutOnceHoweverFastAndIsInNoLaterState() {
        IntStream.range(0, 300).forEach(i -> hearEvery(ofMillis(20), SENSOR, press(i), press(i), press(i)));
        hearEvery(ofMinutes(2), SENSOR, "44002c0150");

        assertThat(values(SENSOR, "button")).hasSize(300).containsOnly("press");
        assertThat(states(SENSOR).get(states(SENSOR).size() - 1).propertyNames())
                .contains("battery")
                .doesNotContain("button");
    }

    @Test
    void theSamePacketAfterASilenceIsANewPressOnlyFromADeviceThatSendsWhenSomethingHappens() {
        hearEvery(ofSeconds(14), SENSOR, press(0), press(0), press(0));
        hearEvery(ofSeconds(14), OTHER, "4000003a01", "4000003a01", "4000003a01");
        assertThat(values(SENSOR, "button")).hasSize(3);
        assertThat(values(OTHER, "button")).hasSize(1);
    }

    @Test
    void anEncryptionCounterTellsPressesApart() {
        gateway.configure(SENSOR, old -> old.withKey(DeviceKey.parse(SealedPackets.KEY.toString())));
        for (int counter = 201; counter <= 205; counter++) {
            String packet = SealedPackets.btHome(DeviceAddress.parse(SENSOR), "3a01", counter)
                    .toString();
            hearEvery(ofMillis(400), SENSOR, packet, packet);
        }
        assertThat(values(SENSOR, "button")).hasSize(5);
    }

    @Test
    void aButtonThatIsStillShownDoesNotFireWithAnother() {
        hearEvery(ofMillis(250), SENSOR, "443a013a00", "443a013a01", "443c0102", "443c0202");
        assertThat(values(SENSOR, "button")).hasSize(1);
        assertThat(values(SENSOR, "button2")).hasSize(1);
        assertThat(values(SENSOR, "dimmerSteps")).containsExactly("2", "2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestartKeepsTheFieldsAndRepeatsNoPress(boolean isKilled) {
        hearEvery(ofSeconds(2), SENSOR, "4400012d01", "44000701643a01");
        if (isKilled) {
            gateway.kill();
        } else {
            gateway.stop();
        }
        gateway.startAgain();
        hearEvery(ofSeconds(1), SENSOR, "44000701643a01", "44000701643a01", "4400080163");

        assertThat(values(SENSOR, "button")).hasSize(1);
        assertThat(states(SENSOR)).allMatch(state -> state.path("windowOpen").asBoolean(false));
        assertThat(values(SENSOR, "battery")).endsWith("99");
    }

    @Test
    void aNewPacketNumberAloneIsNoNews() {
        hearEvery(ofSeconds(1), SENSOR, "400001026608", "400002026608");
        assertThat(states(SENSOR)).hasSize(1);
    }

    @Test
    void aFieldThatFlapsIsThinnedAndThatCountsAsALoss() {
        IntStream.range(0, 500).forEach(i -> hearEvery(ofMillis(5), SENSOR, "402d01", "402d00"));
        settle();
        assertThat(values(SENSOR, "windowOpen")).hasSizeBetween(100, 140).endsWith("false");
        assertThat(gateway.dropped().get("flapping")).isGreaterThan(800);
    }

    @Test
    void broadcastWeighingsAllWaitForTheBrokerAndEachHasItsOwnTime() {
        broker.kill();
        hearEvery(ofSeconds(1), SENSOR, "44000106581b", "44000106581b", "44000206581b", "44000306401f", "4400040150");
        broker.start();
        time.pass(ofSeconds(15));

        assertThat(values(SENSOR, "mass")).containsExactly("70", "70", "80", "80");
        assertThat(values(SENSOR, "measuredAt").stream().distinct()).hasSize(3);
    }

    @Test
    void theSameWeightAfterASilenceIsANewWeighing() {
        hearEvery(ofSeconds(2), SENSOR, "4406581b", "4406581b");
        hearEvery(ofSeconds(30), SENSOR, "4406581b", "4406581b");
        assertThat(values(SENSOR, "measuredAt").stream().distinct()).hasSize(2);
    }

    @Test
    void standardCharacteristicsThatShareANameHaveFieldsOfTheirOwn() {
        SimulatedDevice device =
                watched("{uuid: 2a1c, properties: [indicate]}, {uuid: 2a6e, properties: [notify]}", "2a1c", "2a6e");
        device.send("characteristics/2a6e", Fixtures.hex("3408"));
        device.send("characteristics/2a1c", Fixtures.hex("0025000000"));
        settle();

        assertThat(values(SCALE, "temperature")).containsExactly("37");
        assertThat(values(SCALE, "temperature2")).containsOnly("21");
    }

    @Test
    void aLockThatBroadcastsAllTheTimeIsNoSleeper() {
        IntStream.range(0, 130).forEach(i -> hearEvery(ofSeconds(30), SENSOR, "4001501f00"));
        time.pass(ofMinutes(10));
        assertThat(availability(SENSOR)).isEqualTo("offline");
    }

    @Test
    void everyDeviceIsOfflineWhileBluetoothCannotBeUsed() {
        hearEvery(ofSeconds(1), SENSOR, "442d01");
        time.await(gateway.gateway.adapters().setPowered("hci0", false));
        time.pass(ofSeconds(21));
        time.await(gateway.gateway.adapters().setPowered("hci0", true));
        time.pass(ofSeconds(11));
        assertThat(broker.texts(topic(SENSOR, "availability"))).containsExactly("online", "offline", "online");
    }

    @Test
    void twoPacketsThatAreSentInTurnsAreTwoPresses() {
        hearEvery(ofMillis(100), SENSOR, press(1), press(2), press(1), press(2), press(1));
        assertThat(values(SENSOR, "button")).hasSize(2);
    }

    @Test
    void withNoPacketNumberAPauseOrAnotherValueEndsAPress() {
        String press = "443a01";
        hearEvery(ofSeconds(1), SENSOR, press, press, press, press, press, "443a00", press, "443a02");
        hearEvery(ofSeconds(4), SENSOR, "443a02", "443a02");

        assertThat(values(SENSOR, "button")).containsExactly("press", "press", "doublePress", "doublePress");
    }

    @Test
    void aDoorThatOpensAndShutsIsSeenToDoBothHoweverFast() {
        IntStream.range(0, 50).forEach(i -> hearEvery(ofMillis(1), SENSOR, "401a01", "401a01", "401a00"));
        settle();
        assertThat(String.join(" ", values(SENSOR, "doorOpen")))
                .isEqualTo("true false ".repeat(50).strip());
    }

    @Test
    void equalMeasurementsAllGoOutAndNoneBorrowsFromTheLast() {
        SimulatedDevice scale = watched("{uuid: 2a9d, properties: [indicate]}", "2a9d");
        String withUser = "04983a02";
        Stream.concat(Collections.nCopies(20, withUser).stream(), Stream.of("00e02e"))
                .forEach(hex -> scale.send("characteristics/2a9d", Fixtures.hex(hex)));
        settle();

        assertThat(values(SCALE, "weight")).hasSize(21).startsWith("75").endsWith("75", "60");
        assertThat(values(SCALE, "user")).hasSize(20);
    }

    @Test
    void twinsHaveFieldsOfTheirOwnWhicheverSpeaksFirst() {
        String battery = "{uuid: 2a19, properties: [notify]}";
        SimulatedDevice scale = watched(battery + ", " + battery, "2a19:0", "2a19:1");
        scale.send("characteristics/2a19:1", Fixtures.hex("14"));
        scale.send("characteristics/2a19:0", Fixtures.hex("0a"));
        settle();

        assertThat(values(SCALE, "battery")).containsExactly("10");
        assertThat(values(SCALE, "battery2")).containsExactly("20", "20");
    }

    @Test
    void aPolledValueIsPublishedWhenItChanges() {
        SimulatedDevice scale = watched("{uuid: 2a19, properties: [read, write], hex: 57}");
        gateway.configure(
                SCALE,
                old -> old.withSettings(
                        new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("2a19"), ofSeconds(5))))));
        time.pass(ofSeconds(20));
        time.await(gateway.gateway
                .attributes()
                .write(
                        scale.address().toString(),
                        new Step.Write(Rig.path("2a19"), Fixtures.hex("56")),
                        CallOptions.DEFAULT));
        time.pass(ofSeconds(20));

        assertThat(values(SCALE, "battery")).containsExactly("87", "86");
    }

    @Test
    void aSilentSensorGoesOfflineAndComesBackWithItsState() {
        hearEvery(ofMinutes(9), SENSOR, WARM, WARM);
        assertThat(availability(SENSOR)).isEqualTo("online");
        time.pass(ofMinutes(2));
        hearEvery(ofSeconds(1), SENSOR, WARM);

        assertThat(broker.texts(topic(SENSOR, "availability"))).containsExactly("online", "offline", "online");
        assertThat(states(SENSOR)).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"44026608", "4001501a01", "403a01", "4005138a142101"})
    void aSleeperHasADayAlsoAcrossARestart(String packet) {
        hearEvery(ofHours(12), SENSOR, packet);
        gateway.restart();
        time.pass(ofHours(12));
        assertThat(broker.texts(topic(SENSOR, "availability"))).containsOnly("online");
        time.pass(ofHours(2));
        assertThat(availability(SENSOR)).isEqualTo("offline");
    }

    @Test
    void aDeviceWithALinkIsOnlineThoughItSaysNothing() {
        SimulatedDevice scale = watched("{uuid: 2a19, properties: [notify]}", "2a19");
        time.pass(ofHours(1));
        assertThat(availability(SCALE)).isEqualTo("online");
        scale.setInRange(false);
        time.pass(ofMinutes(11));
        assertThat(availability(SCALE)).isEqualTo("offline");
    }

    @Test
    void aDeviceHas64FieldsAndTheRestAreCounted() {
        hearEvery(ofSeconds(1), SENSOR, "40" + "0901".repeat(70));

        assertThat(states(SENSOR).get(0).size()).isEqualTo(64 + 2);
        assertThat(gateway.dropped()).containsOnly(entry("no-room", 6L));
    }

    private SimulatedDevice watched(String characteristics, String... paths) {
        SimulatedDevice device = gateway.radio.add(Fixtures.device(
                "{address: '%s', services: [{uuid: fff0, characteristics: [%s]}]}".formatted(SCALE, characteristics)));
        gateway.configure(SCALE, old -> old.withPublish(true));
        gateway.watch(SCALE, paths);
        settle();
        return device;
    }
}
