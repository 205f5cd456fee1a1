package io.gattway.store;

import io.gattway.device.Storage;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.peripheral.PeripheralStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Storage in a directory, which is made when it is first needed. One thread does all the writing. */
public final class FileStorage implements Storage, AutoCloseable {

    private static final Logger log = LoggerFactory.getLogger(FileStorage.class);

    private static final String JSON = ".json";
    private static final int CLOSE_WAIT_SECONDS = 5;

    private final Path settingsFile;
    private final Path tableDirectory;
    private final LinksFile links;
    private final ExecutorService disk = Executors.newSingleThreadExecutor(task -> {
        var thread = new Thread(task, "gattway-disk");
        thread.setDaemon(true);
        return thread;
    });

    /** What the settings file held when we last touched it, if it existed. */
    private volatile Optional<Bytes> knownContent = Optional.empty();

    private boolean warnedOfTables;

    public FileStorage(Path directory) {
        this.settingsFile = directory.toAbsolutePath().resolve("devices.json");
        this.tableDirectory = directory.toAbsolutePath().resolve("tables");
        this.links = new LinksFile(directory.toAbsolutePath().resolve("links.json"), disk);
    }

    public PeripheralStore peripherals() {
        return new PeripheralFiles(settingsFile.resolveSibling("peripherals"), disk);
    }

    public PublishedStore published() {
        return new MqttFile(settingsFile.resolveSibling("mqtt.json"), disk);
    }

    Path fileNamed(String name) {
        return settingsFile.resolveSibling(name);
    }

    Executor disk() {
        return disk;
    }

    @Override
    public Map<DeviceAddress, Entry> loadSettings() {
        try {
            knownContent = currentContent();
            Map<DeviceAddress, Entry> entries = knownContent
                    .map(content -> SettingsFormat.read(content.toArray()))
                    .orElse(Map.of());
            if (!SettingsFormat.fitsVersion1(entries)) {
                keepFromOthers();
            }
            return entries;
        } catch (IOException e) {
            throw unreadable(settingsFile, e);
        } catch (GattException e) {
            throw ErrorCode.STORAGE_FAILED.because(
                    "%s cannot be used, and has been left as it is. %s Mend it, or move it away to start with no stored settings."
                            .formatted(settingsFile, e.detail()));
        }
    }

    private void keepFromOthers() {
        try {
            DurableFile.makePrivate(settingsFile);
        } catch (IOException e) {
            log.warn(
                    "Other users may be able to read the keys in {} ({}). Give it the mode 600.",
                    settingsFile,
                    describe(e));
        }
    }

    @Override
    public Mono<Void> saveSettings(Map<DeviceAddress, Entry> entries) {
        return Mono.fromFuture(
                () -> CompletableFuture.runAsync(() -> writeSettings(SettingsFormat.write(entries)), disk), true);
    }

    private void writeSettings(byte[] content) {
        try {
            Optional<Bytes> current = currentContent();
            if (current.isPresent() && !current.equals(knownContent)) {
                throw ErrorCode.STORAGE_FAILED.because(
                        "%s was changed or damaged by something else, and has been left as it is. Check it, and restart the gateway."
                                .formatted(settingsFile));
            }
            DurableFile.replacePrivately(settingsFile, content);
            knownContent = Optional.of(Bytes.of(content));
        } catch (IOException e) {
            throw unwritable(settingsFile, e);
        }
    }

    private Optional<Bytes> currentContent() throws IOException {
        try {
            return Optional.of(Bytes.of(Files.readAllBytes(settingsFile)));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    @Override
    public Map<DeviceAddress, List<Declaration>> loadTables() {
        Map<DeviceAddress, List<Declaration>> tables = new LinkedHashMap<>();
        File[] files = Objects.requireNonNullElse(
                tableDirectory.toFile().listFiles((parent, name) -> name.endsWith(JSON)), new File[0]);
        Arrays.sort(files, Comparator.comparingLong(File::lastModified));
        for (File file : files) {
            try {
                DeviceAddress device = DeviceAddress.parse(file.getName().replace(JSON, ""));
                tables.put(device, TableFormat.read(device, Files.readAllBytes(file.toPath())));
            } catch (IOException | GattException e) {
                var aside = new File(file.getPath() + ".unusable");
                log.warn(
                        "{} cannot be used ({}), so its device will be discovered afresh.{}",
                        file,
                        e.getMessage(),
                        file.renameTo(aside) ? " It is now " + aside : "");
            }
        }
        return tables;
    }

    @Override
    public void saveTable(DeviceAddress device, List<Declaration> declarations) {
        Path file = tableDirectory.resolve(device.toString().replace(':', '-') + JSON);
        disk.execute(() -> {
            try {
                if (declarations.isEmpty()) {
                    Files.deleteIfExists(file);
                } else {
                    DurableFile.replace(file, TableFormat.write(declarations));
                }
            } catch (IOException e) {
                if (!warnedOfTables) {
                    log.warn(
                            "{} cannot be written ({}), so attribute tables are remembered only until a restart.",
                            file,
                            describe(e));
                }
                warnedOfTables = true;
            }
        });
    }

    @Override
    public Optional<LinkRecord> loadLinks() {
        return links.load();
    }

    @Override
    public void saveLinks(LinkRecord record) {
        links.save(record);
    }

    /** Waits for what is being written. */
    @Override
    public void close() {
        disk.shutdown();
        try {
            if (!disk.awaitTermination(CLOSE_WAIT_SECONDS, TimeUnit.SECONDS)) {
                log.warn("The disk is still busy with {}", settingsFile.getParent());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static GattException unreadable(Path file, IOException cause) {
        return ErrorCode.STORAGE_FAILED.because(
                "%s cannot be read (%s). Check its permissions, or set gattway.data-dir."
                        .formatted(file, describe(cause)));
    }

    static GattException unwritable(Path file, IOException cause) {
        return ErrorCode.STORAGE_FAILED.because(
                "%s cannot be written (%s), so nothing was changed. Check the space and permissions of gattway.data-dir."
                        .formatted(file, describe(cause)));
    }

    private static String describe(IOException e) {
        return e.getClass().getSimpleName() + ": " + e.getMessage();
    }
}
