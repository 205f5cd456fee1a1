package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;

/** Another program that uses BlueZ, through tools/bluez-vm/neighbour.py. */
final class Neighbour implements AutoCloseable {

    private final Script script = new Script("neighbour.py");

    Sensor connect(Fleet.Adapter adapter, Sensor sensor) {
        connect(adapter.address(), sensor.address());
        return sensor;
    }

    void connect(String adapter, String device) {
        script.expect("connect " + adapter + " " + device);
    }

    /** Connects, and subscribes to the counter. */
    Sensor hold(Fleet.Adapter adapter, Sensor sensor) {
        script.expect("hold " + adapter.address() + " " + sensor.address());
        return sensor;
    }

    /** It still has its first link, and has missed no value. */
    void assertUndisturbed(Sensor sensor) {
        int sent = sensor.show("sent").asInt();
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .until(() -> !sensor.isLinked() || counted(sensor).size() > sent);
        assertThat(sensor.isLinked())
                .as("the other program's link to %s", sensor)
                .isTrue();
        assertThat(sensor.links()).as("links to %s", sensor).isOne();
        List<Integer> counted = counted(sensor);
        assertThat(counted).isEqualTo(IntStream.range(0, counted.size()).boxed().toList());
    }

    private List<Integer> counted(Sensor sensor) {
        return script.json("counted " + sensor.address())
                .valueStream()
                .map(JsonNode::asInt)
                .toList();
    }

    /** Its agent accepts everything. */
    void becomeDefaultAgent() {
        script.expect("agent");
    }

    List<String> questions() {
        return script.json("asked").valueStream().map(JsonNode::asString).toList();
    }

    @Override
    public void close() {
        script.close();
    }
}
