package io.gattway.store;

import static java.util.Objects.requireNonNull;

import io.gattway.device.Storage.LinkRecord;
import io.gattway.gatt.GattException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The record of the gateway's own links. It is never synced, as no link survives a power cut either. */
final class LinksFile {

    private static final Logger log = LoggerFactory.getLogger(LinksFile.class);

    private final Path file;
    private final LatestWrite<LinkRecord> writes;
    private boolean warned;

    LinksFile(Path file, Executor disk) {
        this.file = file;
        this.writes = new LatestWrite<>(disk, this::write);
    }

    Optional<LinkRecord> load() {
        try {
            return Files.exists(file) ? Optional.of(LinksFormat.read(Files.readAllBytes(file))) : Optional.empty();
        } catch (IOException | GattException e) {
            log.warn("{} cannot be used ({}), so links from before this start are left up.", file, e.getMessage());
            return Optional.empty();
        }
    }

    void save(LinkRecord record) {
        writes.submit(record);
    }

    private void write(LinkRecord record) {
        try {
            if (record.isEmpty()) {
                Files.deleteIfExists(file);
            } else {
                Files.createDirectories(requireNonNull(file.getParent()));
                Path draft = Files.write(file.resolveSibling(file.getFileName() + ".new"), LinksFormat.write(record));
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            if (!warned) {
                log.warn("{} cannot be written ({}), so links would stay up after a crash.", file, e.toString());
            }
            warned = true;
        }
    }
}
