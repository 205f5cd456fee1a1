package io.gattway.spool;

import io.gattway.gatt.ErrorCode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Signal;

/**
 * A temporary file. It has no name once it is open, so not even a kill leaves it behind. The methods that throw
 * {@link IOException} block, and are for work that runs {@link #onDisk}.
 */
public final class SpooledFile {

    private static final Logger log = LoggerFactory.getLogger(SpooledFile.class);

    private final Path directory;
    private final Executor disk;
    private final LongConsumer requireFit;
    private final Runnable onRelease;
    private final AtomicInteger holders = new AtomicInteger(1);

    /** A channel would be closed for good by the interrupt of a thread that reads it. */
    private @Nullable RandomAccessFile file;

    private volatile long length;

    SpooledFile(Path directory, Executor disk, LongConsumer requireFit, Runnable onRelease) {
        this.directory = directory;
        this.disk = disk;
        this.requireFit = requireFit;
        this.onRelease = onRelease;
    }

    /** That of what has been received. */
    public long length() {
        return length;
    }

    /** It asks for the next part only when the last is on disk. */
    public Mono<Void> receive(Flux<byte[]> parts) {
        return parts.concatMap(
                        part -> onDisk(() -> {
                            long end = length + part.length;
                            requireFit.accept(end);
                            write(length, part);
                            length = end;
                            return end;
                        }),
                        0)
                .then();
    }

    /** Runs blocking work where that is allowed. The file stays open until it ends. */
    public <T> Mono<T> onDisk(Callable<T> work) {
        return Mono.<Signal<T>>create(caller -> disk.execute(() -> {
                    try {
                        caller.success(Signal.next(work.call()));
                    } catch (IOException e) {
                        caller.success(Signal.error(ErrorCode.STORAGE_FAILED.because(
                                "The file cannot be kept in %s (%s).".formatted(directory.toAbsolutePath(), e))));
                    } catch (Exception e) {
                        caller.success(Signal.error(e));
                    }
                }))
                .dematerialize();
    }

    public synchronized byte[] read(long position, int count) throws IOException {
        byte[] bytes = new byte[count];
        seek(position).readFully(bytes);
        return bytes;
    }

    /** The room behind {@link #length} is free for what is made of the file. */
    public synchronized void write(long position, byte[] bytes) throws IOException {
        seek(position).write(bytes);
    }

    /** Adds a holder, who must {@link #release} it too. */
    public SpooledFile retain() {
        holders.incrementAndGet();
        return this;
    }

    public void release() {
        if (holders.decrementAndGet() == 0) {
            onRelease.run();
            disk.execute(this::close);
        }
    }

    private RandomAccessFile seek(long position) throws IOException {
        if (holders.get() <= 0) {
            throw new ClosedChannelException();
        }
        if (file == null) {
            Path path = Files.createTempFile(Files.createDirectories(directory), "upload", null);
            file = new RandomAccessFile(path.toFile(), "rw");
            Files.delete(path);
        }
        file.seek(position);
        return file;
    }

    private synchronized void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            log.debug("A temporary file could not be closed", e);
        }
    }
}
