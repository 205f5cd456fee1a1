package io.gattway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.boot.webflux.autoconfigure.WebFluxProperties;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.test.context.support.TestPropertySourceUtils;

class ReadyLineTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            server.address=127.0.0.1                                                | http://127.0.0.1:4711/
            server.address=::1                                                      | http://[::1]:4711/
            server.address=fe80::1%1                                                | http://[fe80::1%251]:4711/
            server.address=0.0.0.0                                                  | http://localhost:4711/
            server.address=::                                                       | http://localhost:4711/
            server.address=                                                         | http://localhost:4711/
            server.address=localhost server.ssl.bundle=web                          | https://localhost:4711/
            server.address=127.0.0.1 server.ssl.bundle=web server.ssl.enabled=false | http://127.0.0.1:4711/
            server.address=127.0.0.1 spring.webflux.base-path=ble/                  | http://127.0.0.1:4711/ble/
            server.address=127.0.0.1 spring.webflux.base-path=/                     | http://127.0.0.1:4711/
            """)
    void itEndsInAUrlThatABrowserCanOpen(String settings, String url) {
        assertThat(lineWith(settings.split(" ", -1))).endsWith(" " + url);
    }

    @Test
    void itGivesTheVersionAndTheRadioAndSaysIfOthersCanReachIt() {
        assertThat(lineWith("server.address=127.0.0.1")).startsWith("Gattway 1.2.3 is ready with BlueZ. ");
        assertThat(lineWith("server.address=0.0.0.0")).contains("on every address");
    }

    private static String lineWith(String... settings) {
        var environment = new MockEnvironment();
        TestPropertySourceUtils.addInlinedPropertiesToEnvironment(environment, settings);
        Binder binder = Binder.get(environment);
        var build = new Properties();
        build.setProperty("version", "1.2.3");
        return new ReadyLine(
                        new BuildProperties(build),
                        Settings.RadioKind.BLUEZ,
                        binder.bindOrCreate("server", ServerProperties.class),
                        binder.bindOrCreate("spring.webflux", WebFluxProperties.class))
                .text(4711);
    }
}
