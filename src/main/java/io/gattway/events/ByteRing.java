package io.gattway.events;

/** A queue of bytes in one array, which grows as far as it must. A byte's position counts all that were ever added. */
final class ByteRing {

    private final long usualMost;
    private byte[] bytes = new byte[4096];
    private long start;
    private long end;

    /** It doubles only up to {@code usualMost}. */
    ByteRing(long usualMost) {
        this.usualMost = usualMost;
    }

    /** Gives their position. */
    long add(byte[] more) {
        int held = Math.toIntExact(end - start);
        if (held + more.length > bytes.length) {
            byte[] kept = get(start, held);
            bytes = new byte[Math.toIntExact(Math.max(held + more.length, Math.min(2L * bytes.length, usualMost)))];
            put(start, kept);
        }
        put(end, more);
        end += more.length;
        return end - more.length;
    }

    void removeFirst(int count) {
        start += count;
    }

    byte[] get(long position, int length) {
        byte[] copy = new byte[length];
        int at = (int) (position % bytes.length);
        int beforeTurn = Math.min(length, bytes.length - at);
        System.arraycopy(bytes, at, copy, 0, beforeTurn);
        System.arraycopy(bytes, 0, copy, beforeTurn, length - beforeTurn);
        return copy;
    }

    private void put(long position, byte[] more) {
        int at = (int) (position % bytes.length);
        int beforeTurn = Math.min(more.length, bytes.length - at);
        System.arraycopy(more, 0, bytes, at, beforeTurn);
        System.arraycopy(more, beforeTurn, bytes, 0, more.length - beforeTurn);
    }
}
