package io.gattway.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Replaces a file so that a crash or a power cut leaves either the old content or the new, whole. */
final class DurableFile {

    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rw-------");

    private DurableFile() {}

    /** For a file with secrets, which no other user may read at any moment. */
    static void replacePrivately(Path file, byte[] content) throws IOException {
        if (hasPermissions(file)) {
            replace(file, content, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
        } else {
            replace(file, content);
        }
    }

    /** For one that something else has made, such as a restored backup. */
    static void makePrivate(Path file) throws IOException {
        if (hasPermissions(file) && !OWNER_ONLY.containsAll(Files.getPosixFilePermissions(file))) {
            Files.setPosixFilePermissions(file, OWNER_ONLY);
        }
    }

    private static boolean hasPermissions(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    static void replace(Path file, byte[] content, FileAttribute<?>... attributes) throws IOException {
        Path directory = requireNonNull(file.toAbsolutePath().getParent());
        createDirectory(directory);
        Path draft = directory.resolve(file.getFileName() + ".new");
        // One that a crash has left would keep its permissions.
        if (Files.isRegularFile(draft)) {
            Files.delete(draft);
        }
        try (FileChannel channel = FileChannel.open(draft, Set.of(CREATE, WRITE, TRUNCATE_EXISTING), attributes)) {
            for (ByteBuffer bytes = ByteBuffer.wrap(content); bytes.hasRemaining(); ) {
                channel.write(bytes);
            }
            channel.force(true);
        } catch (IOException e) {
            Files.deleteIfExists(draft);
            throw e;
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        sync(directory);
    }

    static void delete(Path file) throws IOException {
        if (Files.deleteIfExists(file)) {
            sync(requireNonNull(file.toAbsolutePath().getParent()));
        }
    }

    private static void createDirectory(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            Path parent = requireNonNull(directory.getParent());
            createDirectory(parent);
            Files.createDirectories(directory);
            sync(parent);
        }
    }

    // A new name is only durable once its directory is.
    private static void sync(Path directory) throws IOException {
        try (FileChannel channel = FileChannel.open(directory, READ)) {
            channel.force(true);
        }
    }
}
