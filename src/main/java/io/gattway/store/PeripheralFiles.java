package io.gattway.store;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.peripheral.PeripheralStore;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The files under {@code peripherals/}, one for each. */
final class PeripheralFiles implements PeripheralStore {

    private static final String KEY = "peripheral";
    private static final String JSON = ".json";

    /** The format has a record of its own, so that no change elsewhere can alter it. */
    private record Stored(DeviceAddress adapter, boolean pinned, boolean acceptPairing, String file) {}

    private interface DiskWork {
        void run(Path file) throws IOException;
    }

    private final Path directory;
    private final Executor disk;

    PeripheralFiles(Path directory, Executor disk) {
        this.directory = directory;
        this.disk = disk;
    }

    @Override
    public Map<String, Entry> load() {
        Map<String, Entry> entries = new TreeMap<>();
        Path reading = directory;
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "[!.]*" + JSON)) {
            for (Path file : files) {
                reading = file;
                String name = file.getFileName().toString();
                entries.put(name.substring(0, name.length() - JSON.length()), read(Files.readAllBytes(file)));
            }
        } catch (NoSuchFileException | NotDirectoryException none) {
            if (!reading.equals(directory)) {
                throw FileStorage.unreadable(reading, none);
            }
        } catch (IOException e) {
            throw FileStorage.unreadable(reading, e);
        } catch (GattException e) {
            throw ErrorCode.STORAGE_FAILED.because(
                    "%s cannot be used, and has been left as it is. %s Mend it, or move it away."
                            .formatted(reading, e.detail()));
        }
        return entries;
    }

    private static Entry read(byte[] file) {
        JsonNode stored =
                Documents.object(Documents.open(file, KEY), KEY, "adapter", "pinned", "acceptPairing", "file");
        return new Entry(
                Documents.text(stored.path("file"), "file"),
                DeviceAddress.parse(Documents.text(stored.path("adapter"), "adapter")),
                Documents.flag(stored.path("pinned"), "pinned"),
                Documents.flag(stored.path("acceptPairing"), "acceptPairing"));
    }

    @Override
    public Mono<Void> save(String name, Entry entry) {
        var stored = new Stored(entry.adapter(), entry.pinned(), entry.acceptPairing(), entry.file());
        return change(name, file -> DurableFile.replace(file, Documents.of(KEY, stored)));
    }

    @Override
    public Mono<Void> delete(String name) {
        return change(name, DurableFile::delete);
    }

    private Mono<Void> change(String name, DiskWork work) {
        Path file = directory.resolve(name + JSON);
        Runnable guarded = () -> {
            try {
                work.run(file);
            } catch (IOException e) {
                throw FileStorage.unwritable(file, e);
            }
        };
        return Mono.fromFuture(() -> CompletableFuture.runAsync(guarded, disk), true);
    }
}
