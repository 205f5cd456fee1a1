package io.gattway.store;

import static io.gattway.testing.Fixtures.steps;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.layout.Field;
import io.gattway.device.Baseline;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceKey;
import io.gattway.device.DeviceSettings;
import io.gattway.device.LinkRequest;
import io.gattway.device.Routine;
import io.gattway.device.Storage.Entry;
import io.gattway.device.Storage.LinkRecord;
import io.gattway.device.Watch;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Phy;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.peripheral.PeripheralStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** src/test/resources/stored holds what each released format looks like. Those files must never change. */
class FileStorageTest {

    private static final Path VERSION_1 = Path.of("src/test/resources/stored/v1");
    private static final String TABLE = "tables/AA-00-00-00-00-01.json";
    private static final DeviceAddress LAMP = DeviceAddress.parse("AA:00:00:00:00:01");
    private static final Map<DeviceAddress, Entry> SETTINGS = Map.of(
            LAMP,
            new Entry(
                    new DeviceSettings(
                            "lamp",
                            true,
                            "BB:00:00:00:00:00",
                            List.of(
                                    new Watch(AttributePath.parse("services/fff0:0/characteristics/fff1@2"), null),
                                    new Watch(AttributePath.parse("characteristics/fff5"), ofSeconds(90)))),
                    DeviceAddress.parse("5A:00:00:00:00:09")));

    private static final Path VERSION_2 = Path.of("src/test/resources/stored/v2/devices.json");
    private static final String KEY = "e31d39c1d7cc1ab1aee224cd096db932";

    @TempDir
    Path folder;

    @Test
    void theRecordOfOwnLinksIsWrittenAsItWasAndGoesWhenEmpty() throws IOException {
        var record = new LinkRecord(
                "5f1c0e9a7b3d4c2e8f6a1b0c9d8e7f60:1.4",
                Set.of(LAMP),
                Map.of(DeviceAddress.parse("AA:00:00:00:00:02"), Instant.parse("2026-12-24T16:00:00Z")));
        Path file = folder.resolve("links.json");
        try (var released = new FileStorage(VERSION_1);
                var copy = new FileStorage(folder)) {
            assertThat(released.loadLinks()).contains(record);
            copy.saveLinks(record);
        }
        assertThat(file).hasSameTextualContentAs(VERSION_1.resolve("links.json"));

        Files.writeString(file, "{\"version\": 1, \"links\": {");
        try (var damaged = new FileStorage(folder)) {
            assertThat(damaged.loadLinks()).isEmpty();
            damaged.saveLinks(new LinkRecord("run", Set.of(), Map.of()));
        }
        assertThat(file).doesNotExist();
    }

    @Test
    void whatMqttHasPublishedOpensAndIsWrittenAsItWas() {
        var door = new FieldInfo("doorOpen", Field.Type.BOOLEAN, FieldInfo.Role.STATE, null, List.of(), null);
        var weight = new FieldInfo("weight", Field.Type.NUMBER, FieldInfo.Role.STATE, "kg", List.of(), null);
        var button = new FieldInfo("button", Field.Type.TEXT, FieldInfo.Role.EVENT, null, List.of("press"), null);
        var heard = new PublishedStore.Remembered(
                "Door",
                true,
                Instant.parse("2026-12-24T16:00:00Z"),
                Instant.parse("2026-12-24T15:00:00Z"),
                List.of(
                        new PublishedStore.LastValue(door, "advertisement", true),
                        new PublishedStore.LastValue(weight, "set", 70.5),
                        new PublishedStore.LastValue(button, "advertisement", null)));
        var published = new PublishedStore.Published(
                "5f1c0e9a7b3d",
                Map.of(
                        LAMP,
                        heard,
                        DeviceAddress.parse("AA:00:00:00:00:02"),
                        new PublishedStore.Remembered(null, false, null, null, List.of())),
                Set.of(DeviceAddress.parse("AA:00:00:00:00:03")));
        try (var released = new FileStorage(VERSION_1);
                var copy = new FileStorage(folder)) {
            assertThat(released.published().load()).contains(published);
            assertThat(copy.published().load()).isEmpty();
            copy.published().save(published);
        }
        assertThat(folder.resolve("mqtt.json")).hasSameTextualContentAs(VERSION_1.resolve("mqtt.json"));
    }

    @ParameterizedTest
    @CsvSource({
        "5f1c0e9a7b3d, a/#, 12 hex digits",
        "boolean, flag, flag",
        "T16, X16, must be a time",
        "': 1,', ': 9,', version",
        "'}', '', JSON"
    })
    void aDamagedMqttFileNamesItsFaultAndIsLeftAsItIs(String good, String bad, String cause) throws IOException {
        String damaged = Files.readString(VERSION_1.resolve("mqtt.json")).replace(good, bad);
        Path file = Files.writeString(folder.resolve("mqtt.json"), damaged);
        try (var storage = new FileStorage(folder)) {
            assertThatThrownBy(storage.published()::load).hasMessageContainingAll("mqtt.json", cause);
        }
        assertThat(file).hasContent(damaged);
    }

    @Test
    void version1OpensWholeAndIsWrittenAsItWas() throws IOException {
        Path target = folder.resolve("not/there/yet");
        try (var released = new FileStorage(VERSION_1);
                var copy = new FileStorage(target)) {
            assertThat(released.loadSettings()).isEqualTo(SETTINGS);
            assertThat(copy.loadSettings()).isEmpty();
            copy.saveSettings(SETTINGS).block();
            copy.saveTable(LAMP, released.loadTables().get(LAMP));
        }
        assertThat(target.resolve("devices.json")).hasSameTextualContentAs(VERSION_1.resolve("devices.json"));
        assertThat(target.resolve(TABLE)).hasSameTextualContentAs(VERSION_1.resolve(TABLE));
    }

    @Test
    void version1BecomesVersion2OnlyWhileItHasANewSettingAndLosesNothing() throws IOException {
        Path file = Files.copy(VERSION_1.resolve("devices.json"), folder.resolve("devices.json"));
        try (var storage = new FileStorage(folder)) {
            Map<DeviceAddress, Entry> more = withNewSettings(storage.loadSettings());
            storage.saveSettings(more).block();
            assertThat(file).hasSameTextualContentAs(VERSION_2);

            storage.saveSettings(SETTINGS).block();
            assertThat(file).hasSameTextualContentAs(VERSION_1.resolve("devices.json"));
        }
    }

    @Test
    void version2OpensWhole() throws IOException {
        Files.copy(VERSION_2, folder.resolve("devices.json"));
        try (var storage = new FileStorage(folder)) {
            assertThat(storage.loadSettings()).isEqualTo(withNewSettings(SETTINGS));
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void onlyTheGatewaysUserCanReadTheSettingsWhateverWasThereBefore() throws IOException {
        Path file = Files.copy(VERSION_2, folder.resolve("devices.json"));
        for (Path open : List.of(file, Files.createFile(folder.resolve("devices.json.new")))) {
            Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rw-r--r--"));
        }
        try (var storage = new FileStorage(folder)) {
            Map<DeviceAddress, Entry> entries = storage.loadSettings();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
            storage.saveSettings(entries).block();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {KEY, "\"" + KEY + "z\""})
    void aDamagedKeyIsNotQuoted(String damaged) throws IOException {
        Files.writeString(
                folder.resolve("devices.json"), Files.readString(VERSION_2).replace('"' + KEY + '"', damaged));
        try (var storage = new FileStorage(folder)) {
            assertThatThrownBy(storage::loadSettings)
                    .hasMessageContaining("cannot be used")
                    .hasMessageNotContaining("39c1");
        }
    }

    private static Map<DeviceAddress, Entry> withNewSettings(Map<DeviceAddress, Entry> old) {
        Routine setup = steps(
                "{'op':'write','path':'fff1','hex':'0100','force':true}",
                "{'op':'write','path':'fff1','value':0.10000000000000000001,'format':'json'}");
        List<Watch> watches = List.of(
                Watch.ofSteps(
                        ofSeconds(60),
                        steps("{'op':'exchange','path':'fff2','text':'?','replyFrom':'fff3','until':{'length':4}}")),
                new Watch(AttributePath.parse("characteristics/fff4"), ofSeconds(5), null, true));
        var config = new DeviceConfig(
                new DeviceSettings(null, null, null, watches),
                setup,
                true,
                DeviceKey.parse(KEY),
                true,
                new LinkRequest(LinkRequest.Preset.LOW_POWER, 122.5, 1, 6000, Phy.LE_CODED, false));
        var baseline = new Baseline("0123456789abcdef", Set.of("aaa1", "fff1/2901"));
        Map<DeviceAddress, Entry> all = new HashMap<>(old);
        all.put(
                DeviceAddress.parse("AA:00:00:00:00:02"),
                new Entry(config, null, Map.of(setup.id(), baseline, "profile", baseline)));
        return all;
    }

    @Test
    void aFileThatIsCutShortAnywhereIsRefusedAndLeftAsItIs() throws IOException {
        String whole = Files.readString(VERSION_1.resolve("devices.json")).strip();
        for (int length = 0; length < whole.length(); length++) {
            assertRefused(whole.substring(0, length), "cannot be used");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\" : 1 | \"version\" : 3 | format version 3",
                "\"alias\" | \"alais\" | unknown field 'alais'",
                "true | 1 | keepConnected must be true or false",
                "90000 | 1 | at least 100ms",
                "AA:00:00:00:00:01 | AA:00 | not a device address"
            })
    void aFileThatIsWrongNamesItsFault(String good, String bad, String cause) throws IOException {
        assertRefused(Files.readString(VERSION_1.resolve("devices.json")).replace(good, bad), cause);
    }

    @Test
    void aFileDamagedWhileRunningIsNotOverwritten() throws IOException {
        try (var storage = new FileStorage(folder)) {
            storage.saveSettings(SETTINGS).block();
            Files.writeString(folder.resolve("devices.json"), "damaged");
            assertThatThrownBy(() -> storage.saveSettings(Map.of()).block()).hasMessageContaining("changed or damaged");
        }
        assertThat(folder.resolve("devices.json")).hasContent("damaged");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskKeepsTheOldFileAndSavingWorksAgainLater() throws IOException {
        try (var storage = new FileStorage(folder)) {
            storage.saveSettings(SETTINGS).block();
            Files.createSymbolicLink(folder.resolve("devices.json.new"), Path.of("/dev/full"));

            assertThatThrownBy(() -> storage.saveSettings(Map.of()).block())
                    .hasMessageContainingAll("devices.json cannot be written", "nothing was changed");
            assertThat(storage.loadSettings()).isEqualTo(SETTINGS);
            storage.saveSettings(Map.of()).block();
            assertThat(storage.loadSettings()).isEmpty();
        }
    }

    @Test
    void aDamagedTableIsSetAside() throws IOException {
        Files.createDirectories(folder.resolve("tables"));
        Files.writeString(folder.resolve(TABLE), "{\"version\":1,\"declarations\":[\"4 descriptor 2902\"]}");
        try (var storage = new FileStorage(folder)) {
            assertThat(storage.loadTables()).isEmpty();
        }
        assertThat(folder.resolve(TABLE + ".unusable")).exists();
    }

    private void assertRefused(String content, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("devices.json"), content);
        try (var storage = new FileStorage(folder)) {
            assertThatThrownBy(storage::loadSettings).hasMessageContainingAll(file.toString(), cause);
        }
        assertThat(Files.readString(file)).isEqualTo(content);
    }

    @Test
    void aPeripheralOfVersionOneOpensAndIsWrittenBackAsItWas(@TempDir Path copy) throws IOException {
        Path sample = Path.of("src/test/resources/stored/v1");
        try (var released = new FileStorage(sample);
                var storage = new FileStorage(copy)) {
            PeripheralStore.Entry lamp = released.peripherals().load().get("lamp");

            assertThat(lamp)
                    .isEqualTo(new PeripheralStore.Entry(
                            "advertisement: {name: lamp}\n", DeviceAddress.parse("00:1A:7D:DA:71:13"), true, false));
            storage.peripherals().save("lamp", lamp).block();
            assertThat(copy.resolve("peripherals/lamp.json"))
                    .hasSameTextualContentAs(sample.resolve("peripherals/lamp.json"));
            storage.peripherals().delete("lamp").block();
            assertThat(storage.peripherals().load()).isEmpty();

            Path damaged = Files.writeString(copy.resolve("peripherals/x.json"), "{\"version\":2}");
            assertThatThrownBy(storage.peripherals()::load).hasMessageContainingAll("x.json", "version 2");
            assertThat(damaged).exists();
        }
    }
}
