package io.gattway.firmware.file;

import io.gattway.gatt.Bytes;
import io.gattway.spool.SpooledFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import reactor.core.publisher.Mono;

/** Some bytes of a file on disk. The methods that throw {@link IOException} block. */
public record Region(SpooledFile file, long start, int length) {

    private static final int BLOCK = 16 * 1024;

    /** Gives the bytes on whichever thread has read them. */
    public Mono<Bytes> load(int offset, int count) {
        return file.onDisk(() -> Bytes.of(read(offset, count)));
    }

    /** The CRC-32 of the first bytes, ready to be carried on. */
    public Mono<CRC32> crcOf(int count) {
        return file.onDisk(() -> {
            var crc = new CRC32();
            first(count).forEachBlock(crc::update);
            return crc;
        });
    }

    Region first(int count) {
        return new Region(file, start, count);
    }

    byte[] read(int offset, int count) throws IOException {
        Objects.checkFromIndexSize(offset, count, length);
        return file.read(start + offset, count);
    }

    /** As many of them as there are, for little-endian fields. */
    ByteBuffer fields(int offset, int count) throws IOException {
        return ByteBuffer.wrap(read(offset, Math.min(count, length - offset))).order(ByteOrder.LITTLE_ENDIAN);
    }

    Bytes digest(String algorithm) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance(algorithm);
            forEachBlock(digest::update);
            return Bytes.of(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    InputStream stream() {
        return new BufferedInputStream(new InputStream() {
            private int position;

            @Override
            public int read() throws IOException {
                return position == length ? -1 : Byte.toUnsignedInt(Region.this.read(position++, 1)[0]);
            }

            @Override
            public int read(byte[] into, int offset, int most) throws IOException {
                int count = Math.min(most, length - position);
                System.arraycopy(Region.this.read(position, count), 0, into, offset, count);
                position += count;
                return count == 0 && most > 0 ? -1 : count;
            }
        });
    }

    private void forEachBlock(Consumer<byte[]> consumer) throws IOException {
        for (int offset = 0; offset < length; offset += BLOCK) {
            consumer.accept(read(offset, Math.min(BLOCK, length - offset)));
        }
    }
}
