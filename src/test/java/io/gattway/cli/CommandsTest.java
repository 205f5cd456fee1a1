package io.gattway.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.Gattway;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.contract.Client;
import io.gattway.contract.RunningGateway;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The commands against a whole gateway, with the demo's devices and those in resources/cli. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CommandsTest {

    private static final String ADMIN = "an-admin-secret-of-some-length";
    private static final String READER = "a-reader-secret-of-some-length";
    private static final String STRAP = "C0:FF:EE:00:00:01";
    private static final String LAMP = "C0:FF:EE:00:00:03";
    private static final String HUB = "C0:FF:EE:00:00:05";
    private static final String HOSTILE = "AA:00:00:00:00:01";
    private static final String COMPARING = "AA:00:00:00:00:02";
    private static final String KEYBOARD = "AA:00:00:00:00:03";
    private static final String METER = "AA:00:00:00:00:04";

    private RunningGateway gateway;
    private Client client;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--logging.level.root=error",
                "--gattway.scan.continuous=true",
                "--gattway.simulator.adapters=2",
                "--gattway.simulator.devices=src/main/resources/demo,src/test/resources/cli",
                "--gattway.profiles=src/test/resources/cli-profile.yaml",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + ADMIN,
                "--gattway.tokens[1].scope=read",
                "--gattway.tokens[1].secret=" + READER);
        client = gateway.client().withToken(ADMIN);
        Awaitility.await().until(() -> client.get("/devices").json().size() == 14);
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    private String url() {
        return "http://127.0.0.1:" + client.port();
    }

    private Shell shell() {
        return new Shell(url()).set("GATTWAY_TOKEN", ADMIN);
    }

    private String stored(String device, String characteristic) {
        return client.get("/devices/%s/characteristics/%s/value".formatted(device, characteristic))
                .field("hex");
    }

    private boolean isPaired(String device) {
        return client.get("/devices/" + device).json().get("paired").asBoolean();
    }

    @Test
    void scanListsTheLoudestFirstWithReadings() {
        Shell.Run scan = shell().run("scan --duration 200ms").expect(0);
        assertThat(scan.out())
                .startsWith("ADDRESS  ")
                .containsSubsequence("Heart strap", "Lamp", "Bedroom", "temperature: 21.5 °C", "Greenhouse");
        assertThat(scan.err()).isEmpty();
    }

    @Test
    void scanFilters() {
        assertThat(shell().run("--json scan -d 0 --name", "heart s").expect(0).column("address"))
                .containsExactly(STRAP);
        assertThat(shell().run("scan -d 0 --min-rssi -55 --json").expect(0).column("address"))
                .containsExactly(STRAP);
        assertThat(shell().run("scan -d 0 --service 1234").expect(0).err()).contains("No device matches");
    }

    @Test
    void showTellsTwinsApart() {
        assertThat(shell().out("show " + HUB + " --values").replaceAll(" +", " "))
                .containsSubsequence(
                        "Name Hub",
                        "180f:0/2a19 2 Battery Level read notify 64 battery: 100 %",
                        "180f:1 5 Battery Service secondary service",
                        "180f:1/2a19 6 Battery Level read notify 2a battery: 42 %",
                        "includes 180f:1",
                        "2a56:0",
                        "\"Door\"",
                        "2a56:1",
                        "\"Window\"",
                        "/2904:1");
    }

    @ParameterizedTest
    @ValueSource(strings = {HUB, HOSTILE})
    void whatShowPrintsCanBeTyped(String device) {
        List<String> labels = shell().out("show " + device)
                .lines()
                .filter(line -> line.matches("  \\w.*"))
                .map(line -> line.strip().split(" ", 2)[0])
                .toList();
        JsonNode shown =
                shell().run("show --json " + device).expect(0).objects().get(0);
        List<String> paths = shown.findValues("characteristics").stream()
                .flatMap(JsonNode::valueStream)
                .map(each -> each.get("path").asString())
                .toList();
        assertThat(labels)
                .isNotEmpty()
                .map(label -> shell().run("read --json", device, label)
                        .expect(0)
                        .column("path")
                        .get(0))
                .isEqualTo(paths);
    }

    @Test
    void showGoesOnPastAValueThatItCannotRead() {
        assertThat(shell().out("show --values " + LAMP)).containsSubsequence("(pairing-required)", "Owner");
    }

    @Test
    void showGivesTheLink() {
        assertThat(shell().out("show " + HUB))
                .containsPattern("Link +-\\d+ dBm, interval [\\d.]+ ms, latency \\d+, timeout \\d+ ms, PHY le-1m");
        assertThat(shell().run("show --json " + HUB).expect(0).objects().get(0).at("/link/phy"))
                .hasToString("\"le-1m\"");
    }

    @Test
    void theAbilitiesAreListed() {
        assertThat(shell().out("adapters sim0")).contains("rssi, parameters, phy, channels");
        assertThat(shell().run("doctor").expect(11).out())
                .containsPattern("ok +abilities +sim0 has rssi, parameters, phy, channels");
        assertThat(new Shell(url()).run("doctor").expect(11).out()).containsPattern("skipped +abilities");
    }

    @Test
    void showPrintsWhatItKnowsOfABeacon() {
        assertThat(shell().out("show C0:FF:EE:00:00:06 --no-connect")).contains("Bedroom", "humidity: 47.2 %");
        assertThat(shell().run("show C0:FF:EE:00:00:06 --timeout 50ms")
                        .expect(6)
                        .out())
                .contains("Bedroom");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Hub battery_level:1                                            | 2a  battery: 42 %
            c0ffee000005 2a19:1                                            | 2a  battery: 42 %
            c0ffee000005 180f:1/2a19                                       | 2a  battery: 42 %
            c0ffee000005 0x2A19@2                                          | 64  battery: 100 %
            c0ffee000005 2a56:1/2901                                       | 57696e646f77  description: "Window"
            c0ffee000005 1815/2a5a/2904:1                                  | 02000027010200
            c0ffee000005 2a5a --format uint16be                            | 0001  value: 1
            c0ffee000005 2a5a --offset 1                                   | 01
            /api/v1/devices/c0ffee000005/characteristics/2a19%3A1/value    | 2a  battery: 42 %
            """)
    void readTakesEveryForm(String words, String line) {
        assertThat(shell().out("read " + words)).isEqualTo(line + "\n");
    }

    @Test
    void rawBytesGoToAPipeAndNeverToATerminal() {
        assertThat(shell().run("read --raw " + HUB + " 2a5a").expect(0).stdout().toByteArray())
                .containsExactly(0, 1);
        assertThat(shell().onTerminal()
                        .run("read --raw " + HOSTILE + " 2a29")
                        .expect(2)
                        .out())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read c0ffee000005 2a19                   | 2 | 180f:1/2a19:0
            read c0ffee000005 2a37                   | 5 | gattway show
            read c0ffee000003 fff4                   | 8 | gattway pair
            read c0ffee000003 fff2 --priority top    | 2 | 'top'
            write c0ffee000001 2a39 01               | 7 | Outcome: rejected
            write c0ffee000005 2a19:0 01             | 7 | Outcome: not-sent
            write c0ffee000003 fff2 --value 300 --format uint8 | 2 | Outcome: not-sent
            watch c0ffee000003 fff2                  | 7 | operation-not-supported
            watch --events --type gossip             | 2 | 'gossip'
            scan -d 6m                               | 2 | 5m
            adapters hci9                            | 5 | hci9
            """)
    void aFailureHasItsExitCodeAndNamesItsCause(String words, int code, String cause) {
        Shell.Run run = shell().run(words).expect(code);
        assertThat(run.err()).contains(cause);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void theGatewaysAdviceNamesOptions() {
        assertThat(shell().run("write " + METER + " eee2", "00".repeat(513))
                        .expect(2)
                        .err())
                .contains("add --chunk auto.");
    }

    @Test
    void aFailureIsJsonToo() {
        Shell.Run run = shell().run("write --json " + STRAP + " 2a39 01").expect(7);
        JsonNode problem = JsonMapper.shared().readTree(run.err());
        assertThat(problem.get("attCode").asInt()).isEqualTo(0x80);
        assertThat(problem.get("outcome").asString()).isEqualTo("rejected");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0x01:02                         | 0102
            --hex 03 --mode request         | 03
            --text é                        | c3a9
            --text @pom.xml                 | 40706f6d2e786d6c
            --value -2 --format int16be     | fffe
            --value 18446744073709551615 --format uint64 | ffffffffffffffff
            --value 1.0 --format utf8       | 312e30
            --value [1] --format json       | 5b315d
            --file -                        | 70697065
            """)
    void writeTakesEveryForm(String words, String hex) {
        shell().typing("pipe").run("write " + METER + " eee2 " + words).expect(0);
        assertThat(stored(METER, "eee2")).isEqualTo(hex);
    }

    @Test
    void writeTakesAFileAndAFullPath(@TempDir Path folder) throws IOException {
        String path = "/api/v1/devices/" + METER + "/characteristics/eee2";
        Path file = Files.write(folder.resolve("value"), new byte[] {0, -1, 10, 13, 5});
        Shell.Run run = shell().run("write " + path + " --chunk 3 --json --file", file.toString())
                .expect(0);
        assertThat(run.out() + run.err()).isEqualTo("{\"written\":true,\"bytes\":5}\n");
        assertThat(stored(METER, "eee2")).isEqualTo("0d05");
        assertThat(shell().out("write " + path + " 2a")).isEqualTo("Wrote 1 byte.\n");
        assertThat(stored(METER, "eee2")).isEqualTo("2a");
    }

    @Test
    void forceSendsWhatThePropertiesRuleOut() {
        shell().run("write " + STRAP + " 2a38 01").expect(7);
        shell().run("write " + STRAP + " 2a38 01 --force").expect(0);
        shell().run("read " + STRAP + " 2a39").expect(7);
        shell().run("read " + STRAP + " 2a39 --force").expect(0);
        assertThat(shell().run("watch " + STRAP + " 2a38 --force").expect(7).err())
                .contains("even with force");
    }

    @Test
    void aProfileEncodesAndGivesUnits() {
        shell().run("write " + METER + " eee1 --value 9").expect(0);
        assertThat(shell().out("read " + METER + " eee1")).isEqualTo("09  load: 9 W\n");
    }

    @Test
    void aProfilesFieldNeverGetsTheUsualUnitOfItsName() {
        assertThat(shell().out("exchange " + METER + " eee3 0b")).isEqualTo("0b  voltage: 11 kV\n");
        assertThat(shell().out("read " + METER + " eee3 --max-age 1m")).isEqualTo("0b  voltage: 11\n");
    }

    @Test
    void aLongWriteShowsWhatWasSentAndSaysWhereItBrokeOff() {
        Shell.Run write = shell().onTerminal()
                .typing("x".repeat(5000))
                .run("write " + METER + " eee2 --file - --chunk 1 --pace 20ms");
        write.awaitErr(" of 5000 bytes");
        client.send("DELETE", "/devices/" + METER + "/connection", "").expect(200);
        Matcher counts = Pattern.compile("(?s).* (\\d+) of 5000 bytes.*Outcome: unknown.*before that: (\\d+).*")
                .matcher(write.expect(10).err());
        assertThat(counts.matches()).as(write.err()).isTrue();
        assertThat(Integer.parseInt(counts.group(1))).isBetween(1, Integer.parseInt(counts.group(2)));
        assertThat(write.out()).isEmpty();
    }

    @Test
    void watchCountsNotificationsOnly() {
        Shell.Run watch = shell().run("watch " + METER + " eee1 --count 2").awaitOut("subscribed");
        shell().run("write " + METER + " eee1 010203 --chunk 1").expect(0);
        assertThat(watch.expect(0).out().lines().map(line -> line.substring("00:00:00.000  ".length())))
                .containsExactly("subscribed", "01  load: 1 W", "02  load: 2 W");
    }

    @Test
    void watchJoinsMessages() {
        Shell.Run watch =
                shell().run("watch " + METER + " eee1 -n 1 --delimiter 0a").awaitOut("subscribed");
        shell().run("write " + METER + " eee1 --chunk 1 --text", "hi\n").expect(0);
        assertThat(watch.expect(0).out()).endsWith("68690a  \"hi\\n\"\n");
    }

    @Test
    void watchFollowsAdvertisementsAndEvents() {
        assertThat(shell().run("watch --advertisements --name bedroom -n 1 --json")
                        .expect(0)
                        .column("device"))
                .containsExactly("C0:FF:EE:00:00:06");
        Shell.Run events = shell().run("watch --events --type written -n 1 " + METER);
        Awaitility.await()
                .until(() -> !shell().out("write " + METER + " eee2 01").isEmpty()
                        && events.exit().isDone());
        assertThat(events.expect(0).out()).endsWith(METER + "  written  eee0:0/eee2:0  bytes=1\n");
    }

    @Test
    void watchStopsWhenItsTimeIsUp() {
        assertThat(shell().out("watch --events --type problem --duration 50ms")).isEmpty();
    }

    @Test
    void aClosedPipeEndsQuietlyAndAFullDiskDoesNot() throws IOException {
        assertThat(shell().withBrokenOutput(ProcessEnvironment.Kind.PIPE)
                        .run("watch -a")
                        .expect(0)
                        .err())
                .isEmpty();
        assertThat(shell().withBrokenOutput(ProcessEnvironment.Kind.FILE)
                        .run("watch -a")
                        .expect(1)
                        .err())
                .contains("cannot be written");
    }

    @Test
    void pairAsksForThePasskeyUntilItIsOne() {
        assertThat(shell().typing("").run("pair " + LAMP).expect(8).err()).contains("(no answer)");
        assertThat(shell().run("pair " + LAMP + " --passkey 1").expect(8).err()).doesNotContain("Passkey (");
        assertThat(shell().typing("abc\n123456\n").run("pair " + LAMP).expect(0).err())
                .contains("six digits");
        assertThat(shell().out("read " + LAMP + " fff4")).isEqualTo("486f6d65  \"Home\"\n");
        shell().run("unpair " + LAMP).expect(0);
        assertThat(isPaired(LAMP)).isFalse();
    }

    @Test
    void pairComparesPasskeys() throws IOException {
        shell().typing("\n").run("pair " + COMPARING).expect(8);
        try (var keys = new PipedOutputStream()) {
            Shell.Run unanswered = shell().reading(new PipedInputStream(keys))
                    .run("pair " + COMPARING)
                    .awaitErr("[y/N]");
            String request =
                    client.get("/pairing-requests").json().get(0).get("id").asString();
            client.send("PUT", "/pairing-requests/" + request, "{'accept':false}")
                    .expect(204);
            assertThat(unanswered.expect(8).err()).contains("(no answer)");
        }
        assertThat(isPaired(COMPARING)).isFalse();
        assertThat(shell().typing("y\n").run("pair " + COMPARING).expect(0).err())
                .contains("show 004711?");
        assertThat(isPaired(COMPARING)).isTrue();
    }

    @Test
    void pairShowsThePasskeyToType() {
        assertThat(shell().run("pair " + KEYBOARD).expect(0).err()).contains("Type 004711 on the device.");
    }

    @Test
    void adaptersListsAndSwitches() {
        assertThat(shell().run("adapters sim1 --power off --json").expect(0).column("powered"))
                .containsExactly("false");
        assertThat(shell().out("adapters")).containsPattern("sim0 +\\S+ +yes").containsPattern("sim1 +\\S+ +no");
        assertThat(shell().run("adapters sim1 --power on --json").expect(0).column("powered"))
                .containsExactly("true");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scan -d 0",
                "show --values " + HOSTILE,
                "read " + HOSTILE + " 2a29",
                "watch -n 1 " + HOSTILE + " 2a29"
            })
    void aDeviceCannotSteerTheTerminal(String words) {
        for (String output : List.of(shell().out(words), shell().out(words, "--json"))) {
            assertThat(output)
                    .containsIgnoringCase("\\u001b[2J\\u009b")
                    .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
        }
    }

    @Test
    void plainAsciiLosesNothing() {
        assertThat(shell().in(US_ASCII).out("read " + HOSTILE + " 2a6e")).isEqualTo("6608  temperature: 21.5 degC\n");
        assertThat(shell().in(US_ASCII)
                        .run("show --no-connect --json " + HOSTILE)
                        .expect(0)
                        .column("name"))
                .containsExactly("a\u001b[2J\u009b31m" + (char) 0x202e + "\né");
    }

    @Test
    void aTokenIsCheckedAndNeverShown() {
        assertThat(new Shell(url()).run("adapters").expect(4).err()).contains("GATTWAY_TOKEN");
        assertThat(shell().set("GATTWAY_TOKEN", "wrong-secret")
                        .run("adapters")
                        .expect(4)
                        .err())
                .doesNotContain("wrong-secret");
        assertThat(shell().set("GATTWAY_TOKEN", READER)
                        .run("write " + METER + " eee2 01")
                        .expect(4)
                        .err())
                .contains("not-sent");
        assertThat(shell().run("adapters " + ADMIN).expect(5).err())
                .contains("***")
                .doesNotContain(ADMIN);
    }

    @Test
    void theMainClassRunsACommandWithNoServerOrLog() throws IOException {
        assertThat(asProcess(0, "read", HOSTILE, "2a6e")).isEqualTo("6608  temperature: 21.5 degC\n");
        assertThat(asProcess(2, "sacn"))
                .isEqualTo("gattway: 'sacn' is not a command. Did you mean 'scan'? See 'gattway --help'.\n");
    }

    private String asProcess(int code, String... args) throws IOException {
        Path loaded = Path.of("target", "cli-classes.log");
        var builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xlog:class+load:file=" + loaded + "::filecount=0",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Gattway.class.getName())
                .redirectErrorStream(true);
        builder.command().addAll(List.of(args));
        builder.environment().clear();
        builder.environment().putAll(Map.of("LC_ALL", "C", "GATTWAY_URL", url(), "GATTWAY_TOKEN", ADMIN));
        Process process = builder.start();
        try {
            assertThat(process.onExit()).succeedsWithin(Shell.PATIENCE);
            assertThat(process.exitValue()).isEqualTo(code);
            assertThat(Files.readAllLines(loaded))
                    .anyMatch(line -> line.contains(" picocli."))
                    .noneMatch(line -> line.matches(".*\\] (org.springframework|ch.qos).*"));
            return new String(process.getInputStream().readAllBytes(), UTF_8);
        } finally {
            process.destroy();
        }
    }
}
