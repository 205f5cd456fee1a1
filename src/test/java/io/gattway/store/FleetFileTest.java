package io.gattway.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.fleet.settings.Base;
import io.gattway.fleet.settings.History;
import io.gattway.fleet.settings.Ledger;
import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.gatt.DeviceAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetFileTest {

    private static final Path SAMPLE = Path.of("src/test/resources/stored/v1/fleet.json");
    private static final String KEY = "231d39c1d7cc1ab1aee224cd096db932";
    private static final DeviceAddress FIRST = DeviceAddress.parse("AA:00:00:00:00:01");
    private static final DeviceAddress SECOND = DeviceAddress.parse("AA:00:00:00:00:02");
    private static final Ledger LEDGER = new Ledger(
            "9b1f6c0de2a47385",
            Map.of(
                    FIRST,
                    new Base(
                            Map.of("alias", "5f1c0e9a7b3d4c2e", "key", "0d4e8a61c7b2f935"),
                            new History(Map.of(
                                    "alias",
                                    List.of("7c20d1e4a95b03f8"),
                                    "key",
                                    List.of("e3a1904c5d7f2b66", "41b8f07d9c3e6a12"))))),
            Map.of(SECOND, new Base(Map.of(), new History(Map.of("key", List.of("44136fa3b07c91de"))))),
            List.of(
                    new Loss(FIRST, "key", '"' + KEY + '"', "0d4e8a61c7b2f935", false),
                    new Loss(SECOND, "alias", "\"lamp\"", null, true)));

    @TempDir
    Path directory;

    @Test
    void version1Opens() throws IOException {
        Files.copy(SAMPLE, file());
        assertThat(store().load()).isEqualTo(LEDGER);
    }

    @Test
    void itIsWrittenAsVersion1ForItsOwnerAlone() throws IOException {
        assertThat(store().load()).isEqualTo(Ledger.EMPTY);
        store().save(LEDGER).block();
        assertThat(file()).hasSameTextualContentAs(SAMPLE);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file())))
                .isEqualTo("rw-------");
    }

    @Test
    void aDamagedOneIsRefusedWithoutQuotingAKey() throws IOException {
        String damaged = Files.readString(SAMPLE).replace('"' + KEY + '"', "x" + KEY);
        Files.writeString(file(), damaged);
        assertThatThrownBy(store()::load)
                .hasMessageContaining("has been left as it is")
                .hasMessageNotContaining(KEY);
        assertThat(file()).hasContent(damaged);
    }

    private Path file() {
        return directory.resolve("fleet.json");
    }

    private LedgerStore store() {
        return new FleetFile(file(), Runnable::run);
    }
}
