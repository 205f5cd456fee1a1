package io.gattway.device.queue;

import io.gattway.device.Result;

/** What a result takes in memory, with the JSON that will be made of it. */
public final class ResultWeight {

    private static final int OVERHEAD = 600;

    /** The byte itself, and its two hex digits while the JSON is put together and once it is. */
    private static final int PER_BYTE = 5;

    /** Decoded JSON can be an object for every two or three bytes. */
    private static final int PER_DECODED_BYTE = 32;

    private ResultWeight() {}

    public static long ofValue(long length) {
        return OVERHEAD + PER_BYTE * length;
    }

    static long of(Result result) {
        if (!(result instanceof Result.Value value)) {
            return OVERHEAD;
        }
        int length = value.hex().length();
        return ofValue(length) + (value.meaning().decoded() == null ? 0 : (long) PER_DECODED_BYTE * length);
    }
}
