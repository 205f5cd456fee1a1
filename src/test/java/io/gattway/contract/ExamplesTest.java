package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Decoder;
import io.gattway.codec.Subject;
import io.gattway.gatt.Advertisement;
import io.gattway.testing.Jars;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Builds the example plug-in, and runs the demo with it and the example profile. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExamplesTest implements UsesGateway {

    private static final String LAMP = "/devices/C0:FF:EE:00:00:03";

    private RunningGateway gateway;

    /** A decoder that is a Spring bean. */
    static final class Doorbell implements Decoder {
        @Override
        public Optional<Map<String, Object>> decodeAdvertisement(Subject device, Advertisement report) {
            return "Hub".equals(device.name()) ? Optional.of(Map.of("ringing", false)) : Optional.empty();
        }
    }

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        Path jar = Jars.build(folder.resolve("night-light.jar"), Path.of("examples/plugin"));
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--gattway.plugins=" + jar,
                "--night-light.max-percent=20",
                "--gattway.profiles=examples/profiles",
                "--spring.main.sources=" + Doorbell.class.getName(),
                "--gattway.scan.continuous=true",
                "--gattway.readings.devices=C0:FF:EE:00:00:06");
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return gateway.client();
    }

    @Test
    void thePlugInDecodesAndRefuses() {
        client().write(LAMP + "/characteristics/fff2", "33");
        client().send("PUT", LAMP + "/characteristics/fff2/value", "{'hex':'40'}")
                .expectProblem(403, "forbidden");
        assertThat(client().get(LAMP + "/characteristics/fff2/value").json().get("decoded"))
                .hasToString("{\"brightness\":20}");
    }

    @Test
    void theProfileNamesDecodesAndEncodes() {
        client().send("PUT", LAMP + "/characteristics/fff3/value", "{'value':{'red':1,'green':2,'blue':3}}")
                .expect(204);
        client().send("PUT", LAMP + "/characteristics/fff1/value", "{'value':true}")
                .expect(204);

        assertThat(client().read(LAMP + "/characteristics/fff3")).isEqualTo("010203");
        assertThat(client().get(LAMP + "/characteristics/fff1/value").json().get("decoded"))
                .hasToString("{\"lit\":true}");
        assertThat(client().get(LAMP + "/services/fff0").json().findValuesAsString("name"))
                .contains("Light", "Power", "Colour");
        assertThat(client().get(LAMP).json().get("decoded")).hasToString("{\"model\":1,\"power\":1}");
    }

    @Test
    void theDemosBroadcastsAreDecodedAndTheSelectedOneIsScraped() {
        eventually(() -> assertThat(client().get("/devices").text())
                .contains("\"pressure\":101325", "\"major\":1", "Ruuvi Innovations", "ringing"));
        eventually(() -> assertThat(client().metric(
                                "gattway_reading{alias=\"\",device=\"C0:FF:EE:00:00:06\",field=\"temperature\""))
                .isEqualTo(21.5));
        assertThat(client().get("/actuator/prometheus").text())
                .contains("gattway_reading_last_seen_seconds{")
                .doesNotContain("C0:FF:EE:00:00:07");
    }
}
