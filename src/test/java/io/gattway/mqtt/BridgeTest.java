package io.gattway.mqtt;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import io.gattway.testing.LogLines;
import io.gattway.testing.VirtualTime;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import tools.jackson.databind.JsonNode;

/** A test of one gateway and its broker, in virtual time. Whatever it announces must please Home Assistant. */
abstract class BridgeTest {

    static final String SENSOR = "A4:C1:38:00:00:01";
    static final String OTHER = "A4:C1:38:00:00:02";
    static final String ALL_SENSORS = "mqtt.all-sensors=true";
    static final String NO_DISCOVERY = "mqtt.discovery=false";

    /** BTHome packets. */
    static final String WARM = "40026608";

    static final String WARMER = "4002ca08";

    final VirtualTime time = new VirtualTime(19);
    final FakeBroker broker = new FakeBroker(time.loop);
    final Bridged gateway = new Bridged(time, broker);

    /** The loop logs what a task throws, and goes on. */
    private final LogLines failedTasks = new LogLines(Loop.class);

    @AfterEach
    void nothingHasFailedAndEveryConfigIsValid() {
        failedTasks.close();
        assertThat(failedTasks.lines()).isEmpty();
        broker.seen.stream()
                .filter(each -> each.topic().startsWith("homeassistant/")
                        && !each.text().isEmpty())
                .forEach(each -> assertThat(HomeAssistantRules.faultsOf(each.topic(), each.json()))
                        .as(each.text())
                        .isEmpty());
    }

    static String idOf(String address) {
        return address.replace(":", "").toLowerCase(Locale.ROOT);
    }

    static String topic(String address, String leaf) {
        return "gattway/" + idOf(address) + "/" + leaf;
    }

    static String configTopic(String address) {
        return "homeassistant/device/gattway_" + idOf(address) + "/config";
    }

    static String sensor(int number) {
        return new DeviceAddress(0xA4_C1_38_00_00_00L + number).toString();
    }

    /** A BTHome packet whose field {@code count} has this value. */
    static String counting(int count) {
        return "403d%02x%02x".formatted(count & 255, count >> 8);
    }

    /** A BTHome packet with this number, in which the button is pressed. */
    static String press(int packetId) {
        return "4400%02x3a01".formatted(packetId & 255);
    }

    /** Long enough for discovery to let the states through. */
    void settle() {
        time.pass(ofSeconds(5));
    }

    /** The gateway hears these in turn, with this time after each. */
    void hearEvery(Duration interval, String address, String... packets) {
        for (String packet : packets) {
            gateway.hear(address, packet);
            time.pass(interval);
        }
    }

    List<JsonNode> states(String address) {
        return broker.on(topic(address, "state")).stream()
                .map(FakeBroker.Seen::json)
                .toList();
    }

    /** The field in each state that has it. */
    List<String> values(String address, String field) {
        return states(address).stream()
                .filter(state -> state.has(field))
                .map(state -> state.get(field).asString())
                .toList();
    }

    String availability(String address) {
        return broker.retainedText(topic(address, "availability"));
    }

    JsonNode config(String address) {
        assertThat(broker.retained).containsKey(configTopic(address));
        return Json.read(broker.retained.get(configTopic(address)).toArray());
    }
}
