package io.gattway.yaml;

import io.gattway.gatt.GattException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds and reads the files that a user names. It is not offered to users. */
public final class UserFiles {

    public static final String YAML = "ya?ml";

    private UserFiles() {}

    /** The files of each location in turn. Fails if one has none. */
    public static List<Path> at(String setting, List<String> locations, String ending) {
        List<Path> files = new ArrayList<>();
        for (String location : locations) {
            List<Path> found = in(setting, location, ending);
            if (found.isEmpty()) {
                throw missing(setting, location);
            }
            files.addAll(found);
        }
        return files;
    }

    /** The location is a file, or a directory whose files with this ending are taken in the order of their names. */
    public static List<Path> in(String setting, String location, String ending) {
        Path path = Path.of(location);
        if (!Files.exists(path)) {
            throw missing(setting, location);
        }
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        // Editors and macOS leave hidden files with the same ending beside the real ones.
        try (Stream<Path> found = Files.list(path)) {
            return found.filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\." + ending))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw unreadable(path, e);
        }
    }

    /** Of a file that is too large for {@link YamlNode#parse}, it reads just enough for that to say so. */
    public static byte[] read(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return content.readNBytes(YamlNode.MAX_FILE_BYTES + 1);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static GattException missing(String setting, String location) {
        return GattException.invalid("%s: There is no such file at %s.".formatted(setting, location));
    }

    private static GattException unreadable(Path path, Exception cause) {
        return GattException.invalid(
                "%s cannot be read (%s).".formatted(path, cause.getClass().getSimpleName()));
    }
}
