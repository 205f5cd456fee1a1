package io.gattway;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.gattway.gatt.ErrorCode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The data directory, locked against a second gateway, which would overwrite this one's files. */
record DataDirectory(Path path, @Nullable FileChannel lock) implements AutoCloseable {

    private static final Logger log = LoggerFactory.getLogger(DataDirectory.class);

    private static final String DEMO = "gattway-demo";

    /** A second demo gets a directory of its own, so that demos run side by side with no setting. */
    static DataDirectory claim(Path wanted, String port) {
        return tryClaim(wanted)
                .or(() -> wanted.endsWith(DEMO)
                        ? tryClaim(wanted.resolveSibling(DEMO + "-" + port)).map(DataDirectory::announced)
                        : Optional.empty())
                .orElseThrow(() -> ErrorCode.STORAGE_FAILED.because(
                        "Another gateway is using %s. Stop it, or give this one a gattway.data-dir of its own."
                                .formatted(wanted.toAbsolutePath())));
    }

    private DataDirectory announced() {
        log.info("Another demo is running, so this one keeps its settings in {}", path);
        return this;
    }

    private static Optional<DataDirectory> tryClaim(Path path) {
        try {
            Files.createDirectories(path);
            FileChannel channel = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
            boolean locked = false;
            try {
                locked = channel.tryLock() != null;
            } finally {
                if (!locked) {
                    channel.close();
                }
            }
            return locked ? Optional.of(new DataDirectory(path, channel)) : Optional.empty();
        } catch (OverlappingFileLockException heldInThisProcess) {
            return Optional.empty();
        } catch (IOException e) {
            // A gateway that stores nothing still works, and each save says why it fails.
            log.warn("{} cannot be locked ({}). Storing settings there may fail too.", path, e.toString());
            return Optional.of(new DataDirectory(path, null));
        }
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            lock.close();
        }
    }
}
