package io.gattway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.mqtt.client.HiveBroker;
import io.gattway.testing.Fixtures;
import io.gattway.upstream.Login;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;

class MqttSettingsTest {

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url=broker:1883                          | url              | must be like mqtt://broker:1883
            url=ws://broker                          | url              | must be like
            url=mqtt://me:hunter2@broker             | url              | no user or password
            url=mqtt://broker:0                      | url              | from 1 to 65535
            version=3                                | version          | 5 or 3.1.1
            prefix=a/#                               | prefix           | ASCII letters
            prefix=a//b                              | prefix           | single slashes
            prefix=homeassistant/ble                 | prefix           | Home Assistant's
            discovery-prefix=+                       | discovery-prefix | ASCII letters
            devices=AA:BB                            | devices          | AA:BB
            events.types=notifications               | events.types     | is not one of
            keep-alive=500ms                         | keep-alive       | from 1s
            max-message=1GB                          | max-message      | 4MB at most
            password=hunter2                         | username         | A password needs one
            username=me password=${hunter2}          | password         | no variable
            username=me password=hunter2 password-file=a | password     | not both
            username=me password-file=/no/such/file  | password-file    | /no/such/file
            ssl-bundle=broker                        | ssl-bundle       | mqtts://
            url=mqtts://broker ssl-bundle=missing    | ssl-bundle       | no bundle named 'missing'
            """)
    void aBadSettingIsNamedWithItsCauseAndNoSecret(String settings, String key, String cause) {
        assertThatThrownBy(() -> connection(settings.split(" ", -1)))
                .hasMessageContainingAll("gattway.mqtt." + key, cause)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "mqtt://my_broker, mqtt://my_broker:1883",
        "MQTTS://broker/, mqtts://broker:8883",
        "tcp://[::1]:1884, mqtt://[::1]:1884",
        "ssl://10.0.0.1, mqtts://10.0.0.1:8883"
    })
    void theUrlsOfOtherClientsAreTaken(String url, String meant) {
        assertThat(connection("url=" + url).address()).hasToString(meant);
    }

    @Test
    void aPasswordFileIsReadAtEachConnectWithoutItsLineEnd() throws IOException {
        Path file = Files.writeString(folder.resolve("password"), "pass wörd\r\n");
        Login login = connection("username=me", "password-file=" + file).login();
        assertThat(login.password().get()).isEqualTo("pass wörd");

        Files.writeString(file, "new\n");
        assertThat(login.password().get()).isEqualTo("new");
    }

    /** It also asks for all other parts, as the bridge does. */
    private static HiveBroker.Options connection(String... settings) {
        var checked = new CheckedSettings(Fixtures.settings(
                "gattway",
                MqttSettings.class,
                Stream.concat(Stream.of("url=mqtt://broker"), Stream.of(settings))
                        .toArray(String[]::new)));
        checked.requests();
        checked.states();
        checked.eventTypes();
        return checked.connection("5f1c0e9a7b3d", new DefaultSslBundleRegistry());
    }
}
