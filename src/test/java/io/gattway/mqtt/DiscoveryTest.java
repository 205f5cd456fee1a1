package io.gattway.mqtt;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.profile.Catalogue;
import io.gattway.codec.profile.Example;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import io.gattway.mqtt.broker.Received;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class DiscoveryTest extends BridgeTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            40026608     | sensor_temperature     | Temperature     | temperature     | °C    | measurement
            40015d       | sensor_battery         | Battery         | battery         | %     | measurement
            4003bf13     | sensor_humidity        | Humidity        | humidity        | %     | measurement
            4004138a01   | sensor_pressure        | Pressure        | pressure        | Pa    | measurement
            4005138a14   | sensor_illuminance     | Illuminance     | illuminance     | lx    | measurement
            400a138a14   | sensor_energy          | Energy          | energy          | kWh   | total_increasing
            400d120c     | sensor_pm25            | PM2.5           | pm25            | µg/m³ | measurement
            4012e204     | sensor_co2             | CO2             | carbon_dioxide  | ppm   | measurement
            404b138a14   | sensor_gas             | Gas             | gas             | m³    | total_increasing
            403f020c     | sensor_rotation        | Rotation        |                 | °     | measurement
            401a01       | binary_sensor_doorOpen | Door open       | door            |       |
            403a01       | event_button           | Button          | button          |       |
            403a003a01   | event_button2          | Button 2        | button          |       |
            40026608     | sensor_rssi            | Signal strength | signal_strength | dBm   | measurement
            """)
    void aFieldGetsItsClassUnitAndStateClass(
            String packet, String key, String name, String deviceClass, String unit, String stateClass) {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(5), SENSOR, packet);

        JsonNode component = config(SENSOR).get("components").required(key);
        assertThat(Stream.of("name", "device_class", "unit_of_measurement", "state_class")
                        .map(option -> component.path(option).stringValue(null)))
                .containsExactly(name, deviceClass, unit, stateClass);
    }

    @Test
    void everyObjectOfBtHomeIsAnnouncedValidly() {
        gateway.start(ALL_SENSORS);
        IntStream.range(1, 0x66)
                .forEach(id -> IntStream.rangeClosed(1, 4)
                        .forEach(length -> gateway.hear(sensor(id), "40%02x%s".formatted(id, "01".repeat(length)))));
        settle();
        assertEveryFieldHasAnEntity(90);
    }

    @Test
    void everyModelOfTheCatalogueIsAnnouncedValidly() {
        gateway.start(ALL_SENSORS);
        List<Example.OfAdvertisement> examples = Catalogue.files().stream()
                .flatMap(file -> Catalogue.parser(file).examples().stream())
                .filter(Example.OfAdvertisement.class::isInstance)
                .map(Example.OfAdvertisement.class::cast)
                .toList();
        IntStream.range(0, examples.size())
                .forEach(i -> gateway.hear(sensor(i + 1), examples.get(i).report()));
        settle();
        assertEveryFieldHasAnEntity(100);
    }

    @Test
    void writableFieldsAreControlsOnlyWhileTheScopeMayWrite() {
        gateway.addLamp();
        gateway.start("mqtt.scope=write", "mqtt.devices=" + Bridged.LAMP);
        settle();
        assertThat(keys(Bridged.LAMP))
                .containsExactly("number_level", "select_mode", "sensor_rssi", "switch_lit", "text_label");
        JsonNode components = config(Bridged.LAMP).get("components");
        assertThat(Stream.of("min", "max", "step")
                        .map(key -> components.get("number_level").get(key).asInt()))
                .containsExactly(0, 100, 1);

        JsonNode lit = components.get("switch_lit");
        broker.send(lit.get("command_topic").asString(), lit.get("payload_on").asString());
        settle();
        assertThat(gateway.writes).containsExactly("fff1 01");

        gateway.stop();
        broker.seen.clear();
        gateway.start("mqtt.devices=" + Bridged.LAMP);
        time.pass(ofSeconds(10));
        assertThat(broker.on(configTopic(Bridged.LAMP)).get(0).json().at("/components/switch_lit"))
                .as("how an entity is removed")
                .hasToString("{\"platform\":\"switch\"}");
        assertThat(keys(Bridged.LAMP)).containsExactly("binary_sensor_lit", "sensor_rssi");
    }

    @Test
    void theGatewayIsADeviceAndEachSensorNeedsItOnline() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(5), SENSOR, WARM);

        String parent = config(SENSOR).at("/device/via_device").asString();
        assertThat(broker.retainedText("homeassistant/device/" + parent + "/config"))
                .contains("\"name\":\"Gattway\"");
        assertThat(config(SENSOR).get("availability").findValuesAsString("topic"))
                .containsExactly("gattway/status", topic(SENSOR, "availability"));
        assertThat(config(SENSOR).get("availability_mode").asString()).isEqualTo("all");
    }

    @Test
    void aFirstPressWaitsUntilItsEntityIsListening() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(5), SENSOR, WARM, press(1));

        long announced = broker.on(configTopic(SENSOR)).get(1).ticks();
        FakeBroker.Seen pressed = broker.on(topic(SENSOR, "state")).get(1);
        assertThat(pressed.text()).contains("button");
        assertThat(Duration.ofNanos(pressed.ticks() - announced)).isBetween(ofSeconds(2), ofSeconds(3));
    }

    @Test
    void aNewAliasChangesNothingButTheName() {
        gateway.start(ALL_SENSORS);
        gateway.hear(SENSOR, Bridged.bthome("ATC_0001", -60, WARM));
        settle();
        String before = config(SENSOR).toString();
        gateway.name(SENSOR, "porch");
        settle();
        assertThat(config(SENSOR))
                .hasToString(before.replace("ATC_0001", "porch"))
                .asString()
                .contains("porch");
    }

    @Test
    void homeAssistantsRestartIsAnsweredWithConfigsAndThenStatesButNoOldPress() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(11), SENSOR, "4400010266083a01");
        broker.seen.clear();
        broker.send("homeassistant/status", "online");
        settle();

        assertThat(broker.seen)
                .map(FakeBroker.Seen::topic)
                .containsSubsequence(configTopic(SENSOR), topic(SENSOR, "state"));
        assertThat(values(SENSOR, "temperature")).containsExactly("21.5");
        assertThat(values(SENSOR, "button")).isEmpty();
    }

    @Test
    void afterItsOwnRestartTheGatewayKeepsItsIdAndTheEntitiesThatItHasNotHeardYet() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(6), SENSOR, WARM, "40015d");
        Set<String> topics = Set.copyOf(broker.retained.keySet());
        String before = config(SENSOR).toString();
        gateway.kill();
        gateway.startAgain();
        hearEvery(ofSeconds(5), SENSOR, WARMER);

        assertThat(broker.retained).containsOnlyKeys(topics);
        assertThat(config(SENSOR)).hasToString(before);
        assertThat(values(SENSOR, "temperature")).endsWith("22.5");
    }

    @Test
    void aDeviceThatIsDeletedInHomeAssistantComesBackWithItsState() {
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(5), SENSOR, WARM);
        broker.send(new Received(configTopic(SENSOR), Bytes.EMPTY, true, false, null, null));
        settle();
        assertThat(keys(SENSOR)).containsExactly("sensor_rssi", "sensor_temperature");
        assertThat(values(SENSOR, "temperature")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{{ states }}", "{% raise %}", "a/b/+/#", "\"},\"x\":{\"", "line\nbreak\0", "🌡 Küche"})
    void aDevicesNameIsInNoTopicTemplateOrId(String name) {
        gateway.start(ALL_SENSORS);
        gateway.hear(SENSOR, Bridged.bthome(name, -60, WARM));
        gateway.hear(OTHER, Bridged.bthome("Plain", -60, WARM));
        settle();

        assertThat(config(SENSOR).at("/device/name").asString()).isEqualTo(Text.printable(name));
        assertThat(config(SENSOR).get("components").toString())
                .isEqualTo(config(OTHER).get("components").toString().replace(idOf(OTHER), idOf(SENSOR)));
        assertThat(broker.seen).allMatch(each -> each.topic().matches("[\\w/]+"));
    }

    @Test
    void aNameThatChangesWithEachPacketIsAnnouncedOnceAMinute() {
        gateway.start(ALL_SENSORS);
        for (int i = 0; i < 150; i++) {
            gateway.hear(SENSOR, Bridged.bthome("T " + i, -60, WARM));
            time.pass(ofSeconds(1));
        }
        assertThat(broker.on(configTopic(SENSOR))).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"not JSON", "[]", "{\"components\":{\"a\":1,\"b\":{\"platform\":2}},\"state_topic\":7}"})
    void aDamagedConfigAtTheBrokerIsReplaced(String damaged) {
        broker.retained.put(configTopic(SENSOR), Bytes.ofText(damaged));
        gateway.start(ALL_SENSORS);
        hearEvery(ofSeconds(5), SENSOR, WARM);
        assertThat(keys(SENSOR)).containsExactly("sensor_rssi", "sensor_temperature");
    }

    private Collection<String> keys(String address) {
        return config(address).get("components").propertyNames();
    }

    /** A list and a packet's number have none. */
    private void assertEveryFieldHasAnEntity(int leastDevices) {
        List<FakeBroker.Seen> states = broker.seen.stream()
                .filter(each -> each.topic().endsWith("/state"))
                .toList();
        assertThat(states.stream().map(FakeBroker.Seen::topic).distinct()).hasSizeGreaterThanOrEqualTo(leastDevices);
        for (FakeBroker.Seen state : states) {
            String id = state.topic().split("/", -1)[1];
            assertThat(config(id).findValuesAsString("unique_id"))
                    .containsAll(state.json().properties().stream()
                            .filter(field -> !field.getValue().isArray()
                                    && !field.getKey().matches("at|measuredAt|packetId|sequence"))
                            .map(field -> "gattway_" + id + "_" + field.getKey())
                            .toList());
        }
    }
}
