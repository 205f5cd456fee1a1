package io.gattway.spool;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/** Hands out a bounded number of temporary files. Any thread may use it. */
public final class Spool {

    /** The buffers of whoever fills, checks or sends one file. */
    private static final int BUFFER_BYTES = 256 * 1024;

    /** With the messages for a file that is one too many, or too long. */
    public record Limits(int maxFiles, long maxLength, String tooMany, String tooLong) {}

    private final Path directory;
    private final Limits limits;
    private final Pool memory;
    private final Executor disk;
    private final Semaphore places;

    /** Files are read and written on {@code disk}. */
    public Spool(Path directory, Limits limits, Pool memory, Executor disk) {
        this.directory = directory;
        this.limits = limits;
        this.memory = memory;
        this.disk = disk;
        this.places = new Semaphore(limits.maxFiles());
    }

    /** An empty file, to be released after use. It fails at once if a length is announced that is too great. */
    public SpooledFile open(long announced) {
        requireFit(announced);
        if (!places.tryAcquire()) {
            throw ErrorCode.LIMIT_REACHED.because(limits.tooMany());
        }
        Claim buffers = memory.newClaim();
        Runnable giveBack = () -> {
            buffers.release();
            places.release();
        };
        try {
            buffers.add(BUFFER_BYTES);
        } catch (GattException refusal) {
            giveBack.run();
            throw refusal;
        }
        return new SpooledFile(directory, disk, this::requireFit, giveBack);
    }

    private void requireFit(long length) {
        if (length > limits.maxLength()) {
            throw ErrorCode.VALUE_TOO_LONG.because(limits.tooLong());
        }
    }
}
