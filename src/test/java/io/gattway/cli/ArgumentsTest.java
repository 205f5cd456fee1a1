package io.gattway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.model.ExitCode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is settled before any gateway is called. */
class ArgumentsTest {

    /** Any call would fail with a complaint about this. */
    private final Shell shell = new Shell("ftp://unused");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--server.port=9",
                "--spring.profiles.active=demo --debug",
                "--gattway.scan.continuous",
                "--XDG_STATE_HOME=scan"
            })
    void settingsAloneServe(String words) {
        assertThat(Cli.takes(words.isEmpty() ? new String[0] : words.split(" ")))
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scan",
                "sacn",
                "-h",
                "--help",
                "--hlep",
                "--version",
                "--json",
                "--url=127.0.0.1:9",
                "--server.port=9 --help",
                "--server.port 9"
            })
    void nothingElseDoes(String words) {
        assertThat(Cli.takes(words.split(" "))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scan",
                "show",
                "read",
                "write",
                "watch",
                "channel",
                "pair",
                "unpair",
                "firmware",
                "adapters",
                "gateways",
                "doctor",
                "exchange",
                "connect",
                "disconnect",
                "snapshot",
                "alias",
                "watches",
                "key",
                "publish",
                "settings",
                "forget",
                "peripherals",
                "completion"
            })
    void eachCommandHasHelpWithExamples(String command) {
        assertThat(shell.out("--help")).contains("\n  " + command + " ");
        assertThat(shell.out(command + " --help"))
                .containsSubsequence("Examples:", "gattway " + command)
                .isEqualTo(shell.out("help " + command));
    }

    @Test
    void theHelpAndTheManualListEveryExitCode() throws IOException {
        String help = shell.out("help");
        String manual = Files.readString(Path.of("docs/command-line.md"));
        ExitCode.meanings().forEach((code, meaning) -> {
            assertThat(help.replaceAll("\\s+", " ")).containsPattern(code + " +" + Pattern.quote(meaning));
            assertThat(manual.replace("`", "")).contains("| " + code + " | " + meaning + " |");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            raed                                | Did you mean 'read'?
            help adapter                        | Did you mean 'adapters'?
            dance                               | 'dance' is not a command. See
            --hlep                              | Did you mean '--help'?
            --json                              | {"code":"invalid-request"
            scan --duraton=5s                   | Did you mean '--duration'?
            scan --duration 5                   | '5' is not a duration
            scan now                            | 'now' is one argument too many
            show                                | DEVICE
            show ../adapters                    | not a device's address or alias
            show lamp --values --no-connect     | --values needs a link
            read lamp                           | attribute is missing
            read lamp 2a1                       | '2a1' is not a UUID
            read lamp a/b/c/d                   | not an attribute
            read lamp services/180f             | is a service
            read lamp /api/v1/devices/hub/characteristics/2a19 | does not name the device 'lamp'
            read lamp 2a19 --raw --format u8    | --raw cannot
            write lamp fff2                     | exactly one value
            write lamp fff2 01 --text a         | exactly one value
            write lamp fff2 123                 | '123' is not hex
            write lamp fff2 01 --format u8      | needs one
            write lamp fff2 01 --mode fast      | request, command, reliable
            write lamp fff2 --value { --format json | not JSON
            write lamp fff2 --file no-such-file | no-such-file
            write lamp fff2 --text \ufffd       | LC_ALL
            watch lamp                          | Say what to watch
            watch -a -e                         | not both
            watch -a -n 0                       | 1 or more
            watch -e --name x                   | need --advertisements
            watch -a --type gap                 | needs --events
            watch lamp fff1/2901                | does not notify
            channel lamp                        | PSM
            channel lamp 0                      | from 1 to 255
            channel lamp 0x100                  | from 1 to 255
            channel lamp 128 --encrypted        | needs --listen
            pair lamp --passkey 1234567         | six digits
            firmware                            | DEVICE
            firmware app.bin                    | 'app.bin' looks like a file
            firmware pom.xml lamp               | 'pom.xml' looks like a file
            firmware lamp build/app pom.xml     | 'build/app' looks like a file
            firmware lamp desk                  | The file is missing
            firmware lamp LICENSE               | put ./ before it
            firmware lamp C0:FF:EE:00:00:09     | The file is missing
            firmware lamp no-such.bin           | 'no-such.bin' does not exist
            firmware lamp src/main              | not a regular file
            firmware lamp pom.xml --mode fast   | test-and-confirm, test-only, confirm-first
            firmware lamp --mode test-only      | needs a file
            firmware --cancel lamp pom.xml      | one device, and no file
            read lamp batery_level              | Did you mean 'battery_level'?
            read lamp heart_rate                | is the name of a service
            read name: 2a19                     | The name is missing
            scan --url http://me:pw@127.0.0.1   | --url takes no user
            write lamp fff2 01 --line-end lf    | added to --text
            exchange lamp fff1 01 --frame --length 2 | only one of
            exchange lamp fff1/2901 01          | does not reply
            alias lamp desk --clear             | not both
            publish lamp maybe                  | 'maybe'
            watches lamp --every 1m             | needs --add
            watches lamp --add fff1 --clear     | only one of
            settings --keep-connected on        | which device
            settings lamp --setup pom.xml       | --setup is not JSON
            settings lamp --adapter a --clear adapter | both set and cleared
            peripherals hots lamp               | Did you mean 'host'?
            peripherals host lamp -             | The file is empty
            peripherals write .. fff1 01        | not the name of a peripheral
            completion csh                      | 'csh'
            adapters --power on                 | needs an adapter
            """)
    void aMistakeIsNamed(String words, String cause) {
        Shell.Run run = shell.run(words).expect(2);
        assertThat(run.err()).contains(cause).hasLineCount(1);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aKeyIsNoArgumentAndIsNotRepeated() {
        assertThat(shell.run("key lamp 231d39c1d7cc1ab1").expect(2).err())
                .contains("other users")
                .doesNotContain("231d");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', ignoreLeadingAndTrailingWhitespace = false, textBlock = """
            gattway co|completion connect
            gattway --json --url x wat|watch watches
            gattway help pu|publish
            gattway read --ma|--max-age
            gattway read --u|--url
            gattway read 'Heart strap' body_sensor_l|body_sensor_location
            gattway read Heart\\ strap --timeout 1s body_sensor_l|body_sensor_location
            gattway read lamp --priority |high low normal
            gattway write lamp fff2 --mode=re|--mode=reliable --mode=request
            gattway write lamp fff2 --file |<files>
            gattway publish lamp o|off on
            gattway peripherals r|read remove
            gattway peripherals host lamp |<files>
            gattway read |""
            gattway read lamp 2a19 |""
            """)
    void aWordIsCompletedByItsPlace(String line, String candidates) {
        assertThat(String.join(" ", shell.out("complete --", line).lines().toList()))
                .isEqualTo(candidates);
    }

    @Test
    void aCompletionScriptIsPrintedAsItIs() throws IOException {
        for (String kind : List.of("bash", "zsh")) {
            assertThat(shell.out("completion " + kind))
                    .isEqualTo(Files.readString(
                            Path.of("src/main/resources/io/gattway/cli/command/help/gattway." + kind)));
        }
    }

    @Test
    void anEmptyWordIsNotAValue() {
        assertThat(shell.run("write lamp fff2", "").expect(2).err()).contains("--hex ''");
    }

    @Test
    void anEndlessInputIsRefused() {
        var endless = new ByteArrayInputStream(new byte[(32 << 20) + 1]);
        assertThat(shell.reading(endless)
                        .run("write lamp fff2 --file -")
                        .expect(2)
                        .err())
                .contains("32 MB");
    }

    @ParameterizedTest
    @CsvSource({
        "GATTWAY_URL, http://me:hunter2@127.0.0.1",
        "GATTWAY_URL, http://127.0.0.1/?token=hunter2",
        "GATTWAY_URL, hunter2 hunter2",
        "GATTWAY_TOKEN, 'hunter2\nhunter2'"
    })
    void aBadVariableIsNamedAndNotRepeated(String variable, String value) {
        assertThat(shell.set(variable, value).run("adapters").expect(2).err())
                .startsWith("gattway: " + variable)
                .doesNotContain("hunter2");
    }
}
