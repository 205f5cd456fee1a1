package io.gattway.cli.client;

import io.gattway.cli.model.Failure;
import io.gattway.gatt.Text;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;

/** A file that is sent from disk. It stays open, so that a build which replaces it does not change what is sent. */
public final class UploadFile implements AutoCloseable {

    private static final int BUFFER_BYTES = 64 * 1024;

    private final String name;
    private final RandomAccessFile content;
    private final long length;

    private UploadFile(String name) throws IOException {
        this.name = name;
        this.content = new RandomAccessFile(name, "r");
        this.length = content.length();
    }

    public static UploadFile open(String name) {
        var file = new File(name);
        // A pipe has no length, and opening one may wait for ever.
        if (!file.isFile()) {
            throw unusable(name, file.exists() ? "is not a regular file" : "does not exist");
        }
        if (file.length() == 0) {
            throw unusable(name, "is empty");
        }
        try {
            return new UploadFile(name);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    long length() {
        return length;
    }

    /** An IOException is the connection's. Trouble with the file is a {@link Failure}. */
    void copyTo(OutputStream out) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        for (long sent = 0; sent < length; ) {
            int count = (int) Math.min(buffer.length, length - sent);
            read(sent, buffer, count);
            out.write(buffer, 0, count);
            sent += count;
        }
    }

    private void read(long position, byte[] buffer, int count) {
        try {
            if (content.length() != length) {
                throw unusable(name, "has changed since the command began");
            }
            content.seek(position);
            content.readFully(buffer, 0, count);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    private static Failure unreadable(String name, IOException cause) {
        return unusable(name, "cannot be read: " + cause.getMessage());
    }

    private static Failure unusable(String name, String why) {
        return Failure.usage("The file %s %s.".formatted(Text.quote(name), why));
    }

    @Override
    public void close() {
        try {
            content.close();
        } catch (IOException e) {
            // It was only read, so nothing is lost.
        }
    }
}
