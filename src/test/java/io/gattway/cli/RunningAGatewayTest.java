package io.gattway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Client;
import io.gattway.contract.RunningGateway;
import io.gattway.testing.FirmwareFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Names, settings, links and hosting against a whole gateway, with the demo's devices and those in resources/cli-namesakes. */
class RunningAGatewayTest {

    private static final String ADMIN = "an-admin-secret-of-some-length";
    private static final String LIMITED = "a-limited-secret-of-some-length";
    private static final String STRAP = "C0:FF:EE:00:00:01";
    private static final String LAMP = "C0:FF:EE:00:00:03";
    private static final String BEDROOM = "C0:FF:EE:00:00:06";
    private static final String TWIN = "BB:00:00:00:00:01";
    private static final String OTHER_TWIN = "BB:00:00:00:00:02";
    private static final String DUAL = "BB:00:00:00:00:10";
    private static final String KEY = "231d39c1d7cc1ab1aee224cd096db932";

    private static RunningGateway gateway;
    private static Client client;

    @BeforeAll
    static void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--logging.level.root=error",
                "--gattway.scan.continuous=true",
                "--gattway.simulator.devices=src/main/resources/demo,src/test/resources/cli-namesakes",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + ADMIN,
                "--gattway.tokens[1].scope=write",
                "--gattway.tokens[1].devices=" + TWIN,
                "--gattway.tokens[1].secret=" + LIMITED);
        client = gateway.client().withToken(ADMIN);
        Awaitility.await().until(() -> client.get("/devices").json().size() == 15);
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    private static Shell shell() {
        return new Shell("http://127.0.0.1:" + client.port()).set("GATTWAY_TOKEN", ADMIN);
    }

    private static JsonNode stored(String device) {
        return client.get("/devices/" + device).json();
    }

    @Test
    void aNameSaysWhichAddressItStandsFor() {
        Shell.Run read =
                shell().run("read", "heart STRAP", "body_sensor_location").expect(0);
        assertThat(read.out()).contains("chest");
        assertThat(read.err()).isEqualTo("'heart STRAP' is " + STRAP + ".\n");
        shell().run("read Lamp fff2").expect(0);
        assertThat(shell().run("write Lamp fff2 07 --json").expect(0).err()).contains("\"device\":\"" + LAMP + "\"");
        assertThat(client.get("/devices/" + LAMP + "/characteristics/fff2/value")
                        .field("hex"))
                .isEqualTo("07");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "read Twin fff2",
                "write Twin fff2 ff",
                "exchange Twin fff2 ff",
                "show Twin",
                "show Twin --no-connect",
                "watch Twin fff2",
                "watch Twin --events",
                "watch Twin --advertisements",
                "channel Twin 128",
                "connect Twin",
                "disconnect Twin",
                "pair Twin",
                "unpair Twin",
                "snapshot Twin",
                "firmware Twin",
                "firmware Twin --cancel",
                "alias Twin one",
                "watches Twin --add fff2",
                "key Twin --clear",
                "publish Twin on",
                "settings Twin"
            })
    void aSharedNameIsAnErrorThatListsItsDevices(String words) {
        Shell.Run run = shell().run(words).expect(2);
        assertThat(run.err()).contains("2 devices have the name 'Twin'", TWIN, OTHER_TWIN);
        assertThat(run.out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "write lamp fff1 01",
                "write name:lamp fff1 01",
                "exchange lamp fff1 01",
                "channel lamp 128",
                "connect lamp",
                "disconnect lamp",
                "pair lamp",
                "firmware lamp --cancel",
                "alias lamp one",
                "watches lamp --add fff1",
                "watches lamp --remove 1",
                "watches lamp --clear",
                "key lamp --clear",
                "publish lamp on",
                "settings lamp --use-profile on",
                "settings lamp --link preset=fast"
            })
    void aChangeTakesANameOnlyInItsLetterCase(String words) {
        assertThat(shell().run(words).expect(5).err()).contains("If you mean 'Lamp'", LAMP);
    }

    @Test
    void aRankNamesTheSameTwinInAnExchangeAsInARead() {
        assertThat(shell().out("read " + DUAL + " fff2:1")).isEqualTo("b1\n");
        assertThat(shell().out("exchange " + DUAL + " fff1 01 --reply-from fff2:1"))
                .isEqualTo("b1\n");
        assertThat(shell().out("exchange " + DUAL + " fff1 01 --reply-from fff2:2"))
                .isEqualTo("b2\n");
    }

    @ParameterizedTest
    @CsvSource({"fff2, 2, Candidates", "fff9, 5, no characteristic", "fff1, 7, notify", "fff1 --every 1m, 7, read"})
    void aWatchThatCannotWorkIsNotStored(String watch, int code, String cause) {
        assertThat(shell().run("watches " + DUAL + " --add " + watch)
                        .expect(code)
                        .err())
                .contains(cause);
        assertThat(stored(DUAL).path("watch")).isEmpty();
    }

    @Test
    void anAttributeHasOneWatchHoweverItIsSpelt() {
        for (String attribute : List.of("fff2:0", "fff2:2", "fff0/fff2", "fff0:0/fff2:0")) {
            shell().run("watches " + DUAL + " --every 1h --add " + attribute).expect(0);
        }
        assertThat(stored(DUAL).path("watch").findValuesAsString("path"))
                .containsExactly("characteristics/fff2:2", "services/fff0:0/characteristics/fff2:0");
        shell().run("watches " + DUAL + " --remove fff2:1").expect(5);
        shell().run("watches " + DUAL + " --remove fff2:0").expect(0);
        assertThat(shell().out("watches " + DUAL + " --remove ffe0/fff2:1")).contains("has no watches");
    }

    @Test
    void theFieldsOfALinkAreMerged() {
        String absent = "CC:00:00:00:00:03";
        shell().run("settings " + absent + " --link preset=low-power,latency=1").expect(0);
        shell().run("settings " + absent + " --link phy=le-coded,latency=null").expect(0);
        assertThat(stored(absent).path("connection")).hasToString("{\"preset\":\"low-power\",\"phy\":\"le-coded\"}");
        shell().run("settings " + absent + " --link phy=null,preset=null").expect(0);
        assertThat(stored(absent).hasNonNull("connection")).isFalse();
    }

    @Test
    void anAliasOrAnAddressWinsOverAName() {
        assertThat(shell().out("alias " + OTHER_TWIN + " hub")).isEqualTo(OTHER_TWIN + " has the alias hub.\n");
        assertThat(shell().out("read Hub fff2")).isEqualTo("02\n");
        assertThat(shell().out("read name:Hub 2a19:1")).startsWith("2a");
        assertThat(shell().out("alias hub --clear")).contains("has no alias");

        assertThat(shell().out("show --no-connect " + LAMP)).contains("Lamp");
        assertThat(shell().out("read name:" + LAMP + " fff2")).isEqualTo("03\n");
    }

    @Test
    void aLimitedTokenMustMarkANameThatCouldBeAnAlias() {
        Shell limited = shell().set("GATTWAY_TOKEN", LIMITED);
        assertThat(limited.run("read Twin fff2").expect(4).err())
                .contains("write name:Twin")
                .doesNotContain(OTHER_TWIN);
        assertThat(limited.out("read name:Twin fff2")).isEqualTo("01\n");
        assertThat(limited.run("read Lamp fff2").expect(4).err()).doesNotContain(LAMP);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            firmware Lamp FILE
            firmware C0:FF:EE:00:00:09 name:Lamp FILE
            forget Lamp
            forget name:Lamp
            unpair lamp
            unpair Lamp
            """)
    void whatCannotBeUndoneTakesNoName(String words, @TempDir Path folder) throws IOException {
        Path image = Files.write(
                folder.resolve("app.bin"),
                FirmwareFiles.mcuboot("2.0.0", 100, 1).bytes().toArray());
        assertThat(shell().run(words.replace("FILE", image.toString()))
                        .expect(2)
                        .err())
                .contains("only a name", "If you mean " + LAMP);
    }

    @Test
    void aKeyComesFromInputAndIsNeverShown() {
        for (Shell giving :
                List.of(shell().typing(KEY + "\n"), shell().onTerminal().typingHidden(KEY))) {
            Shell.Run run = giving.run("key --json", BEDROOM).expect(0);
            assertThat(run.out() + run.err()).doesNotContain(KEY);
            shell().typing("").run("key", BEDROOM).expect(2);
            assertThat(shell().typing(KEY + "0").run("key", BEDROOM).expect(2).err())
                    .doesNotContain(KEY);
            shell().run("key --reset-counter", BEDROOM).expect(0);
            assertThat(stored(BEDROOM).path("hasKey").asBoolean()).isTrue();
            shell().run("key --clear", BEDROOM).expect(0);
            assertThat(stored(BEDROOM).path("hasKey").asBoolean()).isFalse();
        }
    }

    @Test
    void settingsAreStoredShownAndForgotten() {
        String absent = "CC:00:00:00:00:01";
        assertThat(shell().out("settings " + absent)).containsPattern("Settings +none");
        shell().run("alias " + absent + " shed").expect(0);
        assertThat(shell().out("publish shed off")).contains("is kept from MQTT");
        shell().typing("[{\"op\":\"write\",\"path\":\"characteristics/fff1\",\"hex\":\"c0de\"}]")
                .run("settings shed --use-profile on --adapter sim0 --link preset=fast,latency=2 --setup -")
                .expect(0);
        assertThat(shell().out("settings shed").replaceAll(" +", " "))
                .contains(
                        "Alias shed",
                        "Adapter",
                        "Link fast, latency 2",
                        "Use profile yes",
                        "Setup write fff1",
                        "Publish no")
                .doesNotContain("c0de");
        assertThat(shell().out("settings")).containsPattern(absent + " +shed +adapter: ");

        assertThat(shell().out("settings shed --clear adapter,link"))
                .contains("Setup")
                .doesNotContain("Adapter", "Link");
        shell().run("publish shed default").expect(0);
        assertThat(stored("shed").path("publish").isNull()).isTrue();
        shell().run("forget shed").expect(0);
        assertThat(shell().out("settings " + absent)).containsPattern("Settings +none");
    }

    @Test
    void changingOneWatchKeepsTheOthersWhole() {
        String absent = "CC:00:00:00:00:02";
        shell().typing(
                        "[{\"op\":\"write\",\"path\":\"characteristics/fff1\",\"hex\":\"c0de\"},{\"op\":\"delay\",\"duration\":\"1s\"}]")
                .run("watches " + absent + " --steps - --every 1h")
                .expect(0);
        JsonNode batch = stored(absent).at("/watch/0");
        assertThat(shell().run("watches " + absent + " --add battery_level --timeout 100ms")
                        .expect(0)
                        .err())
                .contains("could not be checked");
        shell().run("watches " + absent + " --add fff1 --timeout 100ms").expect(0);
        assertThat(shell().out("watches " + absent + " --add 2a19 --every 90s --force --timeout 100ms")
                        .lines())
                .containsExactly(
                        "#  WATCH",
                        "1  write fff1 then delay every 3600s",
                        "2  fff1 subscribed",
                        "3  2a19 every 90s (forced)");
        shell().run("watches " + absent + " --remove 4").expect(5);
        shell().run("watches " + absent + " --remove fff2").expect(5);
        shell().run("watches " + absent + " --remove 2").expect(0);
        assertThat(shell().run("watches " + absent + " --remove battery_level --json")
                        .expect(0)
                        .objects())
                .containsExactly(batch);
        assertThat(batch.toString()).contains("c0de");
        assertThat(shell().out("watches " + absent + " --clear")).contains("has no watches");
    }

    @Test
    void aLinkIsHeldAndDropped() {
        String zephyr = "C0:FF:EE:00:00:09";
        String link = "/devices/" + zephyr + "/connection";
        assertThat(shell().out("connect", zephyr)).contains("on sim0", "The link is held.");
        assertThat(client.get(link).json().path("held").asBoolean()).isTrue();
        assertThat(shell().out("disconnect", "Zephyr sensor")).isEqualTo("Disconnected from C0:FF:EE:00:00:09.\n");
        assertThat(client.get(link).field("state")).isEqualTo("disconnected");

        shell().run("settings --keep-connected on", zephyr).expect(0);
        assertThat(shell().out("disconnect", zephyr)).contains("The link comes back");
        shell().run("settings --keep-connected off", zephyr).expect(0);
        assertThat(client.get(link).json().path("held").asBoolean()).isFalse();
    }

    @Test
    void anExchangeGivesTheReplyAndWhatFollowedIt() {
        String exchange = "exchange C0:FF:EE:00:00:04 uart_rx --reply-from uart_tx ";
        assertThat(shell().out(exchange + "--text AT --line-end crlf")).isEqualTo("41540d0a  \"AT\\r\\n\"\n");
        assertThat(shell().out(exchange + "--text hello --chunk 2 --quiet 100ms --raw"))
                .isEqualTo("hello");
        Shell.Run cut = shell().run(exchange + "010a02 --delimiter 0a").expect(0);
        assertThat(cut.out()).isEqualTo("010a\n");
        assertThat(cut.err()).contains("end came: 02");
    }

    @Test
    void aSnapshotCanBeHosted() {
        String yaml = shell().out("snapshot " + TWIN);
        assertThat(shell().run("snapshot --json " + TWIN).expect(0).column("yaml"))
                .containsExactly(yaml);
        assertThat(shell().typing(yaml.replace("Twin", "Copy")).out("peripherals host copy -"))
                .containsPattern("State +on-air")
                .containsPattern("fff2 .*read write");
        assertThat(shell().out("peripherals")).containsPattern("copy +on-air +sim0");
        assertThat(shell().out("peripherals read copy fff2")).isEqualTo("01\n");
        shell().run("peripherals write copy fff2 --value 258 --format uint16be").expect(0);
        assertThat(client.get("/peripherals/copy/characteristics/fff2/value").field("hex"))
                .isEqualTo("0102");
        assertThat(shell().out("complete", "gattway peripherals show c")).isEqualTo("copy\n");
        shell().run("peripherals remove copy").expect(0);
        shell().run("peripherals show copy").expect(5);
    }

    @Test
    void completionOffersAddressesAndNoNameThatADeviceHasChosen() {
        assertThat(shell().out("complete", "gattway read bb:00:00:00:00:0").lines())
                .hasSize(4)
                .contains(TWIN);
        assertThat(shell().out("complete", "gattway read ")).contains(LAMP).doesNotContain("Lamp");
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 60, 80})
    void tablesFitATerminalAndLoseNothingInAPipe(int width) {
        for (String words : List.of("scan -d 0", "adapters", "show --values C0:FF:EE:00:00:05")) {
            assertThat(shell().onTerminal(width).out(words).lines().filter(line -> !line.contains("simulated")))
                    .allMatch(line -> line.length() <= width);
        }
        assertThat(shell().onTerminal(width).out("scan -d 0")).contains(STRAP, BEDROOM, "…");
        assertThat(shell().set("COLUMNS", "30").out("scan -d 0"))
                .contains("Zwölf 日本語のセンサー 🔥")
                .doesNotContain("…");
    }
}
