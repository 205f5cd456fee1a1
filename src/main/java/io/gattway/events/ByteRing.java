package io.gattway.events;

/**
 * The latest bytes that were added, in blocks that are made on first use and then written over in turn. A byte's position
 * counts all that were ever added.
 */
final class ByteRing {

    private static final int BLOCK = 32 * 1024;

    private final byte[][] blocks;
    private long end;

    /** It keeps at least so many bytes. */
    ByteRing(long capacity) {
        blocks = new byte[Math.toIntExact(capacity / BLOCK + 1)][];
    }

    /** Gives their position. */
    long add(byte[] bytes) {
        for (int done = 0; done < bytes.length; ) {
            int at = (int) (end % BLOCK);
            int count = Math.min(bytes.length - done, BLOCK - at);
            System.arraycopy(bytes, done, blockOf(end), at, count);
            done += count;
            end += count;
        }
        return end - bytes.length;
    }

    byte[] get(long position, int length) {
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; ) {
            int at = (int) ((position + done) % BLOCK);
            int count = Math.min(length - done, BLOCK - at);
            System.arraycopy(blockOf(position + done), at, bytes, done, count);
            done += count;
        }
        return bytes;
    }

    private byte[] blockOf(long position) {
        int index = (int) (position / BLOCK % blocks.length);
        if (blocks[index] == null) {
            blocks[index] = new byte[BLOCK];
        }
        return blocks[index];
    }
}
