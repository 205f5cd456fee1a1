package io.gattway.mqtt;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SelectionTest extends BridgeTest {

    private static final Advertisement IBEACON = new Advertisement(
            null,
            -60,
            null,
            List.of(),
            Map.of("004c", Bytes.parseHex("0215" + "ab".repeat(16) + "00010002c5")),
            Map.of());

    @Test
    void nothingIsPublishedOrScannedForUntilADeviceIsChosen() {
        gateway.start();
        hearEvery(ofSeconds(5), SENSOR, WARM);
        assertThat(publishedDevices()).isEmpty();
        assertThat(isScanning()).isFalse();

        gateway.configure(SENSOR, old -> old.withPublish(true));
        settle();
        assertThat(values(SENSOR, "temperature"))
                .as("what it said before it was chosen")
                .containsExactly("21.5");
        assertThat(isScanning()).isTrue();

        gateway.configure(SENSOR, old -> old.withPublish(null));
        time.pass(ofMinutes(1));
        assertThat(broker.retained.keySet()).noneMatch(topic -> topic.contains(idOf(SENSOR)));
        assertThat(isScanning()).isFalse();
    }

    @Test
    void theListTakesAddressesAndFollowsAliases() {
        gateway.start("mqtt.devices=" + SENSOR + ",Porch");
        assertThat(availability(SENSOR)).isEqualTo("offline");
        Stream.of(SENSOR, OTHER, sensor(3)).forEach(address -> gateway.hear(address, WARM));
        gateway.name(OTHER, "porch");
        settle();
        assertThat(publishedDevices()).containsExactlyInAnyOrder(idOf(SENSOR), idOf(OTHER));

        gateway.name(OTHER, "shed");
        gateway.name(sensor(3), "porch");
        settle();
        assertThat(availability(OTHER)).isNull();
        assertThat(availability(sensor(3))).isEqualTo("online");
    }

    @Test
    void aDeclaredDeviceIsPublishedAndAStoredRefusalBeatsTheListAndTheSwitch() {
        gateway.start(ALL_SENSORS, "mqtt.devices=" + SENSOR, "devices[0].address=" + OTHER, "devices[0].publish=true");
        gateway.hear(SENSOR, WARM);
        gateway.configure(SENSOR, old -> old.withPublish(false));
        gateway.restart();
        broker.seen.clear();
        gateway.hear(SENSOR, WARMER);
        gateway.hear(OTHER, IBEACON);
        settle();

        assertThat(publishedDevices()).containsExactly(idOf(OTHER));
        assertThat(values(OTHER, "minor")).containsExactly("2");
    }

    @Test
    void aCrowdOfPassersByNeverReachesTheBroker() {
        gateway.start(ALL_SENSORS, "mqtt.events.types=advertisement,presence,connection");
        for (int i = 100; i < 1000; i += 3) {
            gateway.announce(sensor(i), true);
            gateway.hear(sensor(i), WARM);
            gateway.hear(sensor(i + 1), IBEACON);
            gateway.hear(sensor(i + 2), new Advertisement("Phone", -50, null, List.of(), Map.of(), Map.of()));
            time.pass(ofMillis(50));
        }
        gateway.hear(SENSOR, WARM);
        settle();

        assertThat(broker.seen)
                .map(FakeBroker.Seen::topic)
                .filteredOn(topic -> topic.contains("a4c138"))
                .isNotEmpty()
                .allMatch(topic -> topic.contains(idOf(SENSOR)));
        assertThat(gateway.dropped()).isEmpty();
    }

    @Test
    void atTheLimitOnlyAChosenDeviceIsTakenOrOneInPlaceOfALongSilentOne() {
        gateway.start(ALL_SENSORS, "mqtt.max-devices=2");
        IntStream.rangeClosed(1, 4).forEach(i -> gateway.hear(sensor(i), WARM));
        settle();
        assertThat(publishedDevices()).containsExactlyInAnyOrder(idOf(SENSOR), idOf(OTHER));
        assertThat(gateway.dropped()).containsOnly(entry("no-room", 2L));

        gateway.configure(sensor(4), old -> old.withPublish(true));
        time.pass(ofHours(13));
        gateway.hear(OTHER, WARM);
        time.pass(ofHours(13));
        gateway.announce(sensor(3), false);
        gateway.hear(sensor(3), WARM);
        settle();
        assertThat(Stream.of(1, 2, 3, 4).map(i -> availability(sensor(i))))
                .containsExactly(null, "offline", "online", "offline");
    }

    @Test
    void theMemoryForDevicesIsBoundedAndGivenBack() {
        gateway.start(ALL_SENSORS, "mqtt.device-memory=64KB");
        IntStream.rangeClosed(1, 100).forEach(i -> hearEvery(ofSeconds(3), sensor(i), WARM));
        int taken = gateway.status().devices();
        assertThat(taken).isBetween(10, 20);
        assertThat(gateway.dropped()).containsOnlyKeys("no-room");

        IntStream.rangeClosed(1, taken).forEach(i -> gateway.delete(sensor(i)));
        settle();
        assertThat(gateway.bridge.deviceMemory().used()).isZero();
    }

    @Test
    void aPublishedDeviceCanBeDeletedHoweverLongItHasBeenSilentAndAcrossARestart() {
        gateway.start(ALL_SENSORS);
        gateway.hear(SENSOR, WARM);
        time.pass(ofHours(5));
        gateway.restart();
        time.pass(ofHours(5));

        gateway.delete(SENSOR);
        settle();
        assertThat(broker.retained.keySet()).noneMatch(topic -> topic.contains(idOf(SENSOR)));
    }

    @Test
    void aListedDeviceThatIsDeletedIsClearedAndStartsAfresh() {
        gateway.start("mqtt.devices=" + SENSOR);
        hearEvery(ofSeconds(5), SENSOR, "40015d");
        gateway.delete(SENSOR);
        settle();
        assertThat(broker.retained).doesNotContainKey(configTopic(SENSOR));

        hearEvery(ofSeconds(5), SENSOR, WARM);
        assertThat(config(SENSOR).get("components").propertyNames())
                .containsExactly("sensor_rssi", "sensor_temperature");
    }

    @Test
    void aNewSensorsFirstEventsArePublished() {
        gateway.start(ALL_SENSORS, "mqtt.events.types=presence");
        hearEvery(ofSeconds(1), SENSOR, WARM);
        assertThat(broker.on(topic(SENSOR, "events/presence"))).hasSize(1);
    }

    @Test
    void aDeviceThatTheNewSettingsLeaveOutIsClearedAtTheStart() {
        gateway.start(ALL_SENSORS);
        Stream.of(SENSOR, OTHER).forEach(address -> gateway.hear(address, WARM));
        settle();
        gateway.stop();
        gateway.start("mqtt.devices=" + OTHER);
        settle();

        assertThat(broker.retained.keySet())
                .noneMatch(topic -> topic.contains(idOf(SENSOR)))
                .contains(configTopic(OTHER));
    }

    private Set<String> publishedDevices() {
        return broker.seen.stream()
                .map(FakeBroker.Seen::topic)
                .filter(topic -> topic.endsWith("/state"))
                .map(topic -> topic.split("/", -1)[1])
                .collect(Collectors.toSet());
    }

    private boolean isScanning() {
        return gateway.gateway.status().adapters().get(0).scanning();
    }
}
