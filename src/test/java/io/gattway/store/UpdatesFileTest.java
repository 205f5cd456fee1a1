package io.gattway.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.UpdateProblem;
import io.gattway.events.UpdateState;
import io.gattway.firmware.UpdateStore;
import io.gattway.firmware.UpdateView;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdatesFileTest {

    private static final Path SAMPLE = Path.of("src/test/resources/stored/v1/updates.json");
    private static final Bytes SHA256 = Bytes.ofText("file").sha256();
    private static final DeviceAddress BOOTLOADER = DeviceAddress.parse("AA:00:00:00:00:11");
    private static final Instant START = Instant.parse("2026-01-02T03:04:05.678Z");
    private static final List<UpdateStore.Entry> ENTRIES = List.of(
            new UpdateStore.Entry(
                    DeviceAddress.parse("AA:00:00:00:00:01"),
                    new UpdateView(
                            "5c1f09ab",
                            Protocol.SMP,
                            UpdateState.DONE,
                            300,
                            300,
                            SHA256,
                            START,
                            START.plusSeconds(40),
                            2,
                            null,
                            "The device was running this firmware already.",
                            null),
                    null),
            new UpdateStore.Entry(
                    DeviceAddress.parse("AA:00:00:00:00:10"),
                    new UpdateView(
                            "0d4e8a61",
                            Protocol.NORDIC_DFU,
                            UpdateState.FAILED,
                            100,
                            300,
                            SHA256,
                            START,
                            null,
                            0,
                            BOOTLOADER,
                            null,
                            new UpdateProblem(ErrorCode.CANCELLED, "The update was cancelled.")),
                    new Checkpoint(BOOTLOADER, "Dfu1A2B3", SHA256, 1)));

    @TempDir
    Path directory;

    @Test
    void version1Opens() throws IOException {
        Files.copy(SAMPLE, file());

        assertThat(store().load().block()).isEqualTo(ENTRIES);
    }

    @Test
    void itIsWrittenAsVersion1() throws IOException {
        assertThat(store().load().block()).isEmpty();

        store().save(ENTRIES).block();

        assertThat(file()).hasSameTextualContentAs(SAMPLE);
    }

    @Test
    void aDamagedOneIsSetAside() throws IOException {
        String damaged = Files.readString(SAMPLE).replace("300", "-1");
        Files.writeString(file(), damaged);

        assertThat(store().load().block()).isEmpty();

        assertThat(directory.resolve("updates.json.unusable")).hasContent(damaged);
    }

    private Path file() {
        return directory.resolve("updates.json");
    }

    private UpdateStore store() {
        return new UpdatesFile(file(), Runnable::run);
    }
}
