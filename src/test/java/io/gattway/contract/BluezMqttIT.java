package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a sensor through real BlueZ and the built jar to a real broker, and back. */
class BluezMqttIT {

    private static final String PROFILE = """
            model: Sensor
            match: {name: "sensor *"}
            characteristics:
              - {uuid: fff1, fields: [{name: target, type: uint16be, writable: true}]}
            """;

    @Test
    void aBroadcastReachesMosquittoSubAndMosquittoPubChangesACharacteristic(@TempDir Path folder) throws IOException {
        var vm = new Vm();
        try (var broker = new Mosquitto(folder).start();
                var fleet = new Fleet(vm);
                vm) {
            Mosquitto.Subscriber all = broker.subscribe();
            vm.startGateway(List.of(
                    Fleet.nextAdapters(),
                    broker.url(),
                    "--gattway.mqtt.all-sensors=true",
                    "--gattway.mqtt.scope=write",
                    "--gattway.profiles=" + Files.writeString(folder.resolve("sensor.yaml"), PROFILE)));
            try (Fleet.Adapter adapter = fleet.plug("")) {
                Sensor sensor = adapter.add("response=d2fc400001026608");
                String topics = "gattway/" + sensor.address().replace(":", "").toLowerCase(Locale.ROOT);
                all.await(topics + "/state", "\"temperature\":21.5");

                sensor.order("set response=d2fc4000023a01");
                all.await(topics + "/state", "\"button\":\"press\"");

                broker.publish(topics + "/set/target", "4660");
                assertThat(all.await(topics + "/set/target/reply", "").text()).contains("result");
                assertThat(vm.client().read(sensor.characteristic("fff1"))).isEqualTo("1234");
                assertThat(all.on(topics + "/state"))
                        .filteredOn(state -> state.json().has("button"))
                        .hasSize(1);
            }
            vm.killGateway();
            all.await("gattway/status", "offline");
        }
    }
}
