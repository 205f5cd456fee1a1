package io.gattway.mqtt;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.mqtt.broker.Received;
import io.gattway.radio.sim.SimulatedDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FleetReportsTest extends FleetBridgeTest {

    @Test
    void aPressGoesOutOnceWhoeverHearsIt() {
        startAll(ALL_SENSORS);
        hear(SENSOR, press(1), hall, attic, shed);
        hear(SENSOR, press(2), shed, attic);
        hear(SENSOR, press(3), attic);
        hear(SENSOR, press(4), hall);

        assertThat(presses(SENSOR)).containsExactly(1, 2, 3, 4);
        assertThat(attic.state()).isEqualTo(MqttStatus.State.STANDBY);
        assertThat(attic.node.status())
                .extracting(MqttStatus::devicesOnline, MqttStatus::waiting, MqttStatus::published, MqttStatus::problem)
                .containsExactly(1, 0, 0L, null);
        assertThat(attic.node.dropped()).isEmpty();
        assertThat(hall.node.dropped()).isEmpty();
    }

    @Test
    void aSensorThatOnlyAGatewayWithoutMqttHearsIsAnnouncedAsAtHome() {
        startAll(ALL_SENSORS);
        hear(SENSOR, "4002660803bf133a01", shed);
        hear(OTHER, "4002660803bf133a01", hall);

        assertThat(values(SENSOR, "temperature")).containsExactly("21.5");
        assertThat(availability(SENSOR)).isEqualTo("online");
        assertThat(config(SENSOR).get("components").toString().replace(idOf(SENSOR), idOf(OTHER)))
                .isEqualTo(config(OTHER).get("components").toString());
        assertThat(time.loop.call(() -> gateway.gateway.observation().isListed(DeviceAddress.parse(SENSOR))))
                .as("an empty entry, which would hide the shed's")
                .isFalse();
    }

    @Test
    void aDeviceThatIsChosenLaterBringsItsStateThoughTheSettingComesLateToThePublisher() {
        startAll("mqtt.devices=" + OTHER);
        hear(SENSOR, OPEN, shed);
        assertThat(states(SENSOR)).isEmpty();

        for (Colleague each : List.of(shed, attic, hall)) {
            each.node.configure(SENSOR, old -> old.withPublish(true));
            time.pass(ofMillis(50));
        }
        settle();
        assertThat(values(SENSOR, "windowOpen")).containsExactly("true");
    }

    @Test
    void notificationsComeFromAnOwnerThatIsNotThePublisher() {
        SimulatedDevice lamp = shed.node.addLamp();
        startAll("mqtt.devices=" + Bridged.LAMP, "mqtt.scope=write");
        shed.node.watch(Bridged.LAMP, "fff1");
        settle();
        broker.seen.removeIf(seen -> seen.topic().endsWith("/state"));
        List.of("01", "00", "01").forEach(hex -> lamp.send("characteristics/fff1", Bytes.parseHex(hex)));
        settle();

        assertThat(values(Bridged.LAMP, "lit")).containsExactly("true", "false", "true");
        assertThat(config(Bridged.LAMP).findValuesAsString("command_topic")).hasSize(4);
        time.pass(ofMinutes(11));
        assertThat(availability(Bridged.LAMP)).as("while it has a link").isEqualTo("online");
    }

    @Test
    void aDoorDoesNotFlapAndAWeighingIsNotDoubledByCopiesThatAreASecondLate() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hall.line.lag = ofSeconds(1);
        for (String door : List.of(OPEN, OPEN, OPEN, OPEN, OPEN, SHUT)) {
            all.forEach(each -> each.node.hear(SENSOR, door));
            time.pass(ofMillis(300));
        }
        for (String weight : List.of("4406581b", "4406bc1b")) {
            all.forEach(each -> each.node.hear(OTHER, weight));
            time.pass(ofMillis(300));
        }
        settle();

        assertThat(values(SENSOR, "windowOpen")).containsExactly("true", "false");
        assertThat(values(OTHER, "mass")).containsExactly("70", "71");
    }

    @Test
    void aDoorEndsUpRightThoughItsLastPacketHasOvertakenTheOneBefore() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hall.line.lag = ofMillis(800);
        shed.node.hear(SENSOR, "4400012d01");
        time.pass(ofMillis(300));
        hear(SENSOR, "4400022d003a01", hall, shed);

        assertThat(values(SENSOR, "windowOpen")).last().isEqualTo("false");
        assertThat(presses(SENSOR)).containsExactly(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 1000})
    void aDoorThatOpensAgainIsNoCopyOfItsFirstOpening(int millis) {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        for (String address : List.of(SENSOR, OTHER)) {
            hear(address, SHUT, hall, shed);
            hall.node.hear(address, OPEN);
            if (address.equals(OTHER)) {
                shed.node.hear(address, OPEN);
            }
            time.pass(ofMillis(millis));
            hall.node.hear(address, SHUT);
            time.pass(ofMillis(millis));
            hear(address, OPEN, shed);

            assertThat(values(address, "windowOpen")).containsExactly("false", "true", "false", "true");
        }
    }

    @Test
    void aChangeThatComesLateIsShownAndLeavesTheLatestState() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hear(SENSOR, SHUT, hall, shed);
        hall.line.lag = ofSeconds(1);
        shed.node.hear(SENSOR, OPEN);
        time.pass(ofMillis(300));
        hear(SENSOR, SHUT, hall);

        assertThat(values(SENSOR, "windowOpen")).containsExactly("false", "true", "false");
    }

    @Test
    void aCopyThatIsSecondsLateDoesNotFlipADoor() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hear(SENSOR, SHUT, hall, shed);
        hall.line.lag = ofSeconds(3);
        List.of(hall, shed).forEach(each -> each.node.hear(SENSOR, OPEN));
        time.pass(ofMillis(300));
        hear(SENSOR, SHUT, hall);

        assertThat(values(SENSOR, "windowOpen")).containsExactly("false", "true", "false");
    }

    @Test
    void allSensorsTakesNoDeviceForItsNotifications() {
        SimulatedDevice near = hall.node.addLamp();
        SimulatedDevice far = shed.node.addLamp();
        startAll(ALL_SENSORS);
        List.of(hall, shed).forEach(each -> each.node.watch(Bridged.LAMP, "fff1"));
        settle();
        List.of(near, far).forEach(lamp -> lamp.send("characteristics/fff1", Bytes.parseHex("01")));
        settle();

        assertThat(hall.node.status().devices()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 6})
    void everyPressGoesOutOnceUnderRandomHearingAndDelay(int seed) {
        var random = new Random(seed);
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hall.line.lag = ofMillis(random.nextInt(1000));
        List<Integer> sent = new ArrayList<>();
        for (int number = 1; number <= 200; number++) {
            int hearers = 1 + random.nextInt(7);
            for (int repeat = random.nextInt(3); repeat >= 0; repeat--) {
                for (int each = 0; each < all.size(); each++) {
                    if ((hearers >> each & 1) != 0) {
                        all.get(each).node.hear(SENSOR, press(number));
                    }
                }
                time.pass(ofMillis(20 + random.nextInt(100)));
            }
            sent.add(number);
            time.pass(ofMillis(random.nextInt(4) == 0 ? random.nextInt(5000) : 0));
        }
        settle();
        assertThat(presses(SENSOR)).doesNotHaveDuplicates().containsExactlyInAnyOrderElementsOf(sent);
    }

    @Test
    void nothingCrossesTheNetworkWhileNobodyAsks() {
        attic.startWithoutMqtt();
        shed.startWithoutMqtt();
        hear(SENSOR, press(1), attic, shed);
        assertThat(nats.bytesSent).isZero();
        assertThat(isScanning(shed)).isFalse();

        hall.start(ALL_SENSORS);
        settle();
        assertThat(isScanning(shed)).isTrue();

        hall.stop();
        time.pass(ofMinutes(2));
        long before = nats.bytesSent;
        hear(SENSOR, press(2), attic, shed);
        assertThat(nats.bytesSent).isEqualTo(before);
        assertThat(isScanning(shed)).isFalse();
        assertThat(shed.node.memory.calls().used()).isZero();
    }

    @Test
    void repeatsAreThinnedAndUnwantedDevicesStayAtHome() {
        startAll("mqtt.devices=" + SENSOR);
        hear(SENSOR, WARM, shed);
        long quiet = bytesOfTenSeconds(() -> {});
        assertThat(bytesOfTenSeconds(() -> shed.node.hear(OTHER, WARM))).isLessThan(quiet + 500);
        assertThat(bytesOfTenSeconds(() -> shed.node.hear(SENSOR, WARM)) - quiet)
                .as("ten reports for each of two gateways")
                .isBetween(2_000L, 10_000L);
    }

    @Test
    void aDeadAdapterTakesOfflineOnlyWhatNoOtherGatewayHears() {
        startAll(ALL_SENSORS);
        hear(sensor(1), OPEN, hall);
        hear(sensor(2), OPEN, hall, attic);
        hear(sensor(3), OPEN, shed);
        hall.node.radio.unplug("hci0");
        time.pass(ofSeconds(30));
        assertThat(availabilities()).containsExactly("offline", "online", "online");

        shed.node.radio.unplug("hci0");
        time.pass(ofSeconds(30));
        assertThat(availabilities()).containsExactly("offline", "online", "offline");
    }

    @Test
    void deletingADeviceOnAnyGatewayClearsItsTopics() {
        startAll(ALL_SENSORS);
        hear(SENSOR, WARM, shed);
        shed.node.delete(SENSOR);
        settle();

        assertThat(broker.retained.keySet()).noneMatch(topic -> topic.contains(idOf(SENSOR)));
        assertThat(attic.node.status().devices()).isZero();
    }

    @Test
    void aBrokenStreamIsCountedAndACleanStopIsNot() {
        startAll(ALL_SENSORS);
        hear(SENSOR, SHUT, shed);
        attic.stop();
        settle();
        assertThat(hall.node.dropped()).isEmpty();

        shed.line.isCutOff = true;
        hear(SENSOR, OPEN, shed);
        time.pass(ofSeconds(30));
        assertThat(hall.node.dropped()).isEqualTo(Map.of("unrelayed", 1L));
        assertThat(availability(SENSOR)).isEqualTo("offline");

        shed.line.isCutOff = false;
        time.pass(ofSeconds(10));
        assertThat(availability(SENSOR)).isEqualTo("online");
        assertThat(values(SENSOR, "windowOpen")).containsExactly("false", "true");
    }

    @Test
    void aFloodIsCountedAndLeavesTheLatestState() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        hear(SENSOR, SHUT, shed);
        IntStream.range(0, 4000).forEach(count -> shed.node.hear(OTHER, counting(count)));
        shed.node.hear(SENSOR, OPEN);
        IntStream.range(4000, 6000).forEach(count -> shed.node.hear(OTHER, counting(count)));
        assertThat(shed.node.memory.calls().used()).isBetween(1L, 2_000_000L);
        settle();

        assertThat(hall.node.dropped().get("unrelayed")).isGreaterThan(1000);
        assertThat(values(OTHER, "count")).last().isEqualTo("5999");
        assertThat(values(SENSOR, "windowOpen")).containsExactly("false", "true");
    }

    @Test
    void aRepeatedSetIsRunAgainOnlyIfAnotherGatewayCouldHaveWrittenSince() {
        SimulatedDevice lamp = hall.node.addLamp();
        startAll("mqtt.devices=" + Bridged.LAMP, "mqtt.scope=write");
        var set = new Received(topic(Bridged.LAMP, "set/level"), Bytes.ofText("42"), false, true, null, null);
        Runnable twice = () -> IntStream.range(0, 2).forEach(attempt -> {
            broker.send(set);
            time.pass(ofSeconds(1));
            lamp.dropLink();
            time.pass(ofSeconds(1));
        });
        twice.run();
        assertThat(hall.node.writes).hasSize(1);

        shed.node.addLamp();
        time.pass(ofMinutes(5));
        twice.run();
        assertThat(hall.node.writes).hasSize(3);
    }

    private List<String> availabilities() {
        return IntStream.rangeClosed(1, 3)
                .mapToObj(n -> availability(sensor(n)))
                .toList();
    }

    private long bytesOfTenSeconds(Runnable every50Millis) {
        long before = nats.bytesSent;
        for (int step = 0; step < 200; step++) {
            every50Millis.run();
            time.pass(ofMillis(50));
        }
        return nats.bytesSent - before;
    }

    private boolean isScanning(Colleague colleague) {
        return colleague.node.gateway.status().adapters().get(0).scanning();
    }
}
