package io.gattway;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What IDEs show. The build makes it of the records' Javadoc, and of additional-spring-configuration-metadata.json. */
class SettingsMetadataTest {

    private final List<JsonNode> properties = new JsonMapper()
            .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
            .required("properties")
            .valueStream()
            .toList();

    /** The format has no place for the keys of a list's items. */
    @Test
    void itHasEverySettingAndNoOther() {
        assertThat(properties)
                .extracting(SettingsMetadataTest::nameOf)
                .containsExactlyInAnyOrderElementsOf(SettingsCheck.KEYS.keySet().stream()
                        .filter(key -> !key.contains("["))
                        .filter(key ->
                                SettingsCheck.KEYS.keySet().stream().noneMatch(other -> other.startsWith(key + ".")))
                        .toList());
    }

    @Test
    void eachIsDescribedInSentencesWithTheKeysOfItsItems() {
        assertThat(properties).allSatisfy(property -> {
            String description = property.path("description").asString("");
            assertThat(description).as(nameOf(property)).matches("[A-Z].+\\.");
            SettingsCheck.KEYS.keySet().stream()
                    .filter(key -> key.startsWith(nameOf(property) + "[].") && !key.endsWith("[]"))
                    .forEach(key -> assertThat(description).contains(key.substring(key.lastIndexOf('.') + 1)));
        });
    }

    @Test
    void eachHasTheDefaultThatTheGatewayUses() throws IOException {
        assertThat(properties)
                .filteredOn(property -> !property.has("defaultValue"))
                .extracting(SettingsMetadataTest::nameOf)
                .containsExactlyInAnyOrder(
                        "gattway.jwt.issuer",
                        "gattway.jwt.audience",
                        "gattway.mqtt.url",
                        "gattway.mqtt.username",
                        "gattway.mqtt.password",
                        "gattway.mqtt.password-file",
                        "gattway.mqtt.ssl-bundle",
                        "gattway.mqtt.client-id",
                        "gattway.fleet.name",
                        "gattway.fleet.advertised-url",
                        "gattway.fleet.username",
                        "gattway.fleet.password",
                        "gattway.fleet.password-file",
                        "gattway.fleet.token-file",
                        "gattway.fleet.credentials-file",
                        "gattway.fleet.ssl-bundle");

        Map<String, Object> stated = new HashMap<>();
        for (JsonNode property : properties) {
            JsonNode value = property.path("defaultValue");
            if (value.isArray()) {
                stated.put(
                        nameOf(property),
                        value.valueStream().map(JsonNode::asString).collect(Collectors.joining(",")));
            } else if (!value.isMissingNode()) {
                stated.put(nameOf(property), value.asString());
            }
        }
        var builtIn = new YamlPropertySourceLoader().load("built-in", new ClassPathResource("application.yaml"));
        assertThat(bind(new MapPropertySource("stated", stated))).isEqualTo(bind(builtIn.get(0)));
    }

    private static Settings bind(PropertySource<?> source) {
        var environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(source);
        return SettingsCheck.bind(environment);
    }

    private static String nameOf(JsonNode property) {
        return property.required("name").asString();
    }
}
