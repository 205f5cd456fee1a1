package io.gattway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.gattway.access.AccessSettings;
import io.gattway.access.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

class SettingsTest {

    private final StandardEnvironment environment = new StandardEnvironment();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "gattway.adapter=hci0 | 'gattway.adapter' is not a setting. The nearest is gattway.adapters",
                "gattway.links.idle.timeout=1s | The nearest is gattway.links.idle-timeout",
                "gattway.tokens[0].secert=hunter2 | The nearest is gattway.tokens[].secret",
                "gattway.tokens[0].secret:hunter2= | gattway.tokens[0] has a key that is not a setting",
                "gattway.tokens[0].hunter2= | a colon and a space",
                "gattway.tokens[1].secret=hunter2 | gattway.tokens",
                "gattway.tokens=hunter2 | takes no value",
                "gattway.tokens[0].scope=root | [metrics, read, write, admin]",
                "gattway.tokens[0].scope=\uff52ead | typed in plain ASCII letters",
                "gattway.links.idle-timeout=30 | needs a unit",
                "gattway.links.idle-timeout=soon | gattway.links.idle-timeout",
                "gattway.streams.heartbeat=0s | must be from 1ms",
                "gattway.queue.capacity=-1 | must be from 1 to",
                "gattway.http.max-body=4 | must be from 1KB",
                "GATTWAY_DATA_DIRR=hunter2 | 'GATTWAY_DATA_DIRR' is not a setting"
            })
    void aBadSettingIsNamedAndItsValueIsNotShown(String setting, String message) {
        set(setting);
        assertThatThrownBy(() -> SettingsCheck.bind(environment))
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void everySpellingThatSpringTakesIsTakenAndOtherProgramsVariablesAreLeftAlone() {
        set(
                "gattway.links.idleTimeout=1s",
                "gattway.queue.late_reply_grace=0",
                "gattway.adapters[0]=hci1",
                "GATTWAY_SCAN_MAX_DEVICES=7",
                "GATTWAY_DATADIR=here",
                "GATTWAY_TOKENS_0_SCOPE=read",
                "GATTWAY_TOKEN=a",
                "GATTWAY_URL=b",
                "GATTWAY_SERVICE_HOST=c",
                "GATTWAY_PORT=d",
                "GATTWAY_JAR=e");
        Settings settings = SettingsCheck.bind(environment);

        assertThat(List.of(settings.links().idleTimeout(), settings.queue().lateReplyGrace()))
                .containsExactly(ofSeconds(1), Duration.ZERO);
        assertThat(settings.scan().maxDevices()).isEqualTo(7);
        assertThat(settings.dataDir()).hasToString("here");
        assertThat(settings.tokens()).extracting(AccessSettings.Token::scope).containsExactly(Scope.READ);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "server.address=127.0.0.1 | true",
                "server.address=::1 | true",
                "server.port=80 | false",
                "server.address=0.0.0.0 | false",
                "server.address=127.0.0.1 management.server.port=9000 management.server.address=0.0.0.0 | false",
                "server.address=127.0.0.1 management.server.port=9000 management.server.address=::1 | true",
                "server.address=127.0.0.1 management.server.port=8080 | true",
                "server.address=0.0.0.0 gattway.tokens[0].scope=read | true",
                "server.address=0.0.0.0 gattway.allow-unauthenticated-network-access=true | true"
            })
    void withNoTokensOnlyLoopbackIsServed(String settings, boolean starts) {
        set(settings.split(" ", -1));
        Throwable refusal = catchThrowable(() -> Exposure.check(SettingsCheck.bind(environment), environment));
        assertThat(refusal == null).as("%s", refusal).isEqualTo(starts);
    }

    @Test
    void theExampleShowsEverySettingWithItsDefault() throws IOException {
        Settings defaults = SettingsCheck.bind(environment);
        String example = Files.readString(Path.of("config/application.example.yaml"));
        new YamlPropertySourceLoader()
                .load("example", new ByteArrayResource(example.getBytes(UTF_8)))
                .forEach(environment.getPropertySources()::addFirst);

        assertThat(SettingsCheck.bind(environment)).isEqualTo(defaults);
        assertThat(leaves())
                .allSatisfy(key -> assertThat(example).contains(key.substring(key.lastIndexOf('.') + 1) + ":"));
    }

    @Test
    void theManualListsEverySetting() throws IOException {
        String manual = Files.readString(Path.of("docs/settings.md"));
        assertThat(leaves())
                .filteredOn(key -> !key.contains("["))
                .allSatisfy(key -> assertThat(manual).contains("`" + key.substring("gattway.".length()) + "`"));
    }

    private static List<String> leaves() {
        return SettingsCheck.KEYS.entrySet().stream()
                .filter(key -> key.getValue() != Record.class && !key.getKey().endsWith("[]"))
                .map(Map.Entry::getKey)
                .toList();
    }

    private void set(String... settings) {
        Map<Boolean, Map<String, Object>> byKind = Stream.of(settings)
                .map(setting -> setting.split("=", 2))
                .collect(Collectors.partitioningBy(
                        pair -> pair[0].startsWith("GATTWAY"), Collectors.toMap(pair -> pair[0], pair -> pair[1])));
        environment.getPropertySources().addFirst(new MapPropertySource("flags", byKind.get(false)));
        environment
                .getPropertySources()
                .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", byKind.get(true)));
    }
}
