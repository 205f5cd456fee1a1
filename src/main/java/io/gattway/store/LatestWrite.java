package io.gattway.store;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes only the latest content of a file, however slow the disk. */
final class LatestWrite<T> {

    private static final Logger log = LoggerFactory.getLogger(LatestWrite.class);

    private final Executor disk;
    private final Consumer<T> writer;
    private final AtomicReference<@Nullable T> unwritten = new AtomicReference<>();

    LatestWrite(Executor disk, Consumer<T> writer) {
        this.disk = disk;
        this.writer = writer;
    }

    void submit(T content) {
        try {
            if (unwritten.getAndSet(content) == null) {
                disk.execute(() -> writer.accept(requireNonNull(unwritten.getAndSet(null))));
            }
        } catch (RejectedExecutionException closed) {
            log.debug("A file is not updated, as the gateway has stopped");
        }
    }
}
