package io.gattway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.contract.RunningGateway;
import io.gattway.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.FileSystemResource;

class SettingsFileTest {

    private static final String DIGITS = "123456789012345678901234e56789012345678901234567";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"on", "no", "007", "010", "1.10", "1_2", "1e3", "0x10", "11:22:33:44:55:01", DIGITS})
    void aValueIsReadAsItWasTyped(String text) throws IOException {
        PropertySource<?> settings =
                load("gattway:\n  adapters:\n  - %1$s\n  devices:\n  - alias: %1$s\n".formatted(text));
        assertThat(settings.getProperty("gattway.devices[0].alias")).isEqualTo(text);
        assertThat(settings.getProperty("gattway.adapters[0]")).isEqualTo(text);
    }

    @Test
    void theGatewayStartsWithSuchValuesAndWithYamlsOwnNumbersAndFlags() throws IOException {
        Path file = Files.writeString(folder.resolve("my.yaml"), """
                gattway:
                  scan: {continuous: on, max-devices: 1_000}
                  devices: [{address: "C0:FF:EE:00:00:01", alias: 010}]
                  tokens: [{name: a, scope: admin, secret: %s}]
                """.formatted(DIGITS));
        try (var gateway = new RunningGateway("--gattway.radio=simulated", "--spring.config.import=" + file)) {
            gateway.client().withToken("Infinity").get("/adapters").expect(401);
            assertThat(gateway.client().withToken(DIGITS).get("/devices/010").field("alias"))
                    .isEqualTo("010");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', ignoreLeadingAndTrailingWhitespace = false, textBlock = """
            tokens:/- {name: a, secret: SECRET}|3|Indent it directly under gattway
            server:/  tokens:/  - {secret: SECRET}|4|Indent it directly under gattway
            server:/  tokens:/  - {secret-file: SECRET}|4|Indent it directly under gattway
            gatway:/  tokens:/    secret: SECRET|4|Indent it directly under gattway
            gattway: {tokens: [{secret: !!int SECRET}]}|2|Put it in quotes
            gattway:/  jwt:/    audience: ._|4|Put it in quotes
            jwt: {issuer: SECRET}|2|Indent it directly under gattway
            ~~tokens:/    - {secret: SECRET}|3|no-break space
            gattway:/  scan:/~~  linger: 3s/    secret: SECRET|4|no-break space
            server:/  port:~8081|3|no-break space
            gattway:/  tokens:/  - name: a/    secret:~SECRET/    scope: read|5|no-break space
            gattway:/  adapters:/    -~hci0|4|no-break space
            gattway:/  jwt:/    audience: ~SECRET|4|no-break space
            server:/  port\uff1a8081|3|full-width colon
            gattway:/  jwt:/    audience: \u201cSECRET\u201d|4|curly quotes
            ```yaml/gattway: {}/```|2|code fence
            gattway:/  tokens:/  - name: a/>  secret: SECRET|5|tab
            gattway: {tokens: [{secret: *SECRET}]}|2|starts with *
            gattway: {tokens: [{secret: !SECRET x}]}|2|starts with !
            gattway: {tokens: [{secret: SECRET, secret: SECRET}]}|2|twice
            gattway: {tokens: [{secret: SECRET}}|2|not valid YAML
            """)
    void aFaultGivesTheFileTheLineAndTheCauseAndNoSecret(String lines, int line, String cause) {
        String text = "a: b\n" + lines.replace('/', '\n').replace('~', '\u00a0').replace('>', '\t');
        assertThatThrownBy(() -> load(text))
                .hasMessageContaining("application.yaml, line " + line + ":")
                .hasMessageContaining(cause)
                .hasMessageNotContaining("SECRET")
                .hasNoCause();
    }

    @Test
    void whatFeedsASettingFromElsewhereIsNotMisplaced() throws IOException {
        PropertySource<?> settings = load("""
                data-dir: /x
                x-login: &login {jwt: {issuer: here}}
                gattway:
                  <<: *login
                  data-dir: ${data-dir}
                  http.max-body: 4_194_304
                """);
        assertThat(settings.getProperty("gattway.jwt.issuer")).isEqualTo("here");
        assertThat(settings.getProperty("gattway.http.max-body")).isEqualTo("4194304");
    }

    @Test
    void whatFillsAPlaceholderIsReadAsTypedToo() throws IOException {
        assertThat(load("my.s: %s\ngattway.tokens: [{secret: '${my.s}'}]".formatted(DIGITS))
                        .getProperty("my.s"))
                .isEqualTo(DIGITS);
    }

    @Test
    void aNoBreakSpaceInACommentOrInsideAValueIsLeftAlone() throws IOException {
        assertThat(load("# note:\u00a0mine\ngattway.tokens:\n- name: 27\u00a0rooms\n")
                        .getProperty("gattway.tokens[0].name"))
                .isEqualTo("27\u00a0rooms");
    }

    @Test
    void soDoesAnotherEncoding() throws IOException {
        Path file = Files.writeString(folder.resolve("application.yaml"), "a: b\n# K\u00fcche\nc: d\n", ISO_8859_1);
        assertThatThrownBy(() -> new YamlSettingsLoader().load("test", new FileSystemResource(file)))
                .hasMessageContaining("line 2: It is not UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            hex: 0100                       | "hex":"0100"
            hex: 12e4                       | "hex":"12e4"
            hex: 0x10                       | "hex":"0x10"
            hex: 11:22                      | "hex":"11:22"
            text: on                        | "text":"on"
            value: 010, format: utf8        | "value":"010"
            value: 21.50, format: float32   | "value":21.50
            value: {lowBeam: true, rgb: [1, 2]} | "lowBeam":true
            value: {rgb: [1, 2]}            | "rgb":[1,2]
            hex: 01, reply-from: 1800       | "replyFrom":"1800"
            hex: 01, until: {length: 4}     | "until":{"length":4}
            hex: 01, force: true            | "force":true
            hex: 01, until: {delimiter: 00} | "until":{"delimiter":"00"}
            """)
    void aStepIsReadAsItWasTyped(String fields, String json) throws IOException {
        String step = "[{op: exchange, path: characteristics/fff1, %s}]".formatted(fields);
        Rig rig = declaring("setup: %s, watch: [{every: 1m, steps: %1$s}]".formatted(step));

        assertThat(rig.view(Rig.GADGET).setup())
                .isEqualTo(rig.view(Rig.GADGET).watch().get(0).steps());
        assertThat(rig.view(Rig.GADGET).setup().json().toString()).contains(json);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            hex: 4711z                    | It is not hex
            text:4711                     | A field is empty
            p4711: x                       | a field that is not known
            text: null                    | A field is empty
            text: '${PIN_4711}'           | placeholder
            value: 4711, format: uint8    | It does not fit
            value: '4711', format: json   | Give the JSON as text
            """)
    void aStepThatCouldWriteWrongBytesStopsTheStartAndIsNotQuoted(String fields, String cause) {
        assertThatThrownBy(() -> declaring("setup: [{op: write, path: characteristics/fff1, %s}]".formatted(fields)))
                .hasMessageContainingAll("gattway.devices[0]: setup: steps[0]", cause)
                .hasMessageNotContaining("4711");
    }

    @Test
    void stepsCanComeFromTheEnvironment() {
        String step = "GATTWAY_DEVICES_0_SETUP_0_";
        Rig rig = startWith(new SystemEnvironmentPropertySource(
                "systemEnvironment",
                Map.of(
                        "GATTWAY_DEVICES_0_ADDRESS",
                        Rig.GADGET,
                        step + "OP",
                        "exchange",
                        step + "PATH",
                        "characteristics/fff2",
                        step + "HEX",
                        "0100",
                        step + "REPLYFROM",
                        "fff3")));
        rig.await(rig.read("fff1"));
        assertThat(rig.writes()).containsExactly("fff2 0100");
    }

    private Rig declaring(String fields) throws IOException {
        return startWith(load("gattway.devices: [{address: '%s', %s}]".formatted(Rig.GADGET, fields)));
    }

    private static Rig startWith(PropertySource<?> source) {
        var environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(source);
        var rig = new Rig();
        rig.await(rig.gateway.stop());
        rig.startGateway(SettingsCheck.bind(environment).gateway());
        return rig;
    }

    private PropertySource<?> load(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("application.yaml"), text);
        return new YamlSettingsLoader()
                .load("test", new FileSystemResource(file))
                .get(0);
    }
}
