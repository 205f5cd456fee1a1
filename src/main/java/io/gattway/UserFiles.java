package io.gattway;

import io.gattway.gatt.GattException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the files that a setting names. */
final class UserFiles {

    static final String YAML = "ya?ml";

    private UserFiles() {}

    /** Each location is a file, or a directory whose files with this ending are taken in the order of their names. */
    static List<Path> at(String setting, List<String> locations, String ending) {
        List<Path> files = new ArrayList<>();
        for (String location : locations) {
            Path path = Path.of(location);
            // Editors and macOS leave hidden files with the same ending beside the real ones.
            try (Stream<Path> found = Files.isDirectory(path)
                    ? Files.list(path)
                            .filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\." + ending))
                    : Stream.of(path)) {
                List<Path> sorted = found.sorted().toList();
                if (sorted.isEmpty() || !Files.exists(sorted.get(0))) {
                    throw GattException.invalid("%s: There is no such file at %s.".formatted(setting, location));
                }
                files.addAll(sorted);
            } catch (IOException e) {
                throw unreadable(path, e);
            }
        }
        return files;
    }

    static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static GattException unreadable(Path path, IOException cause) {
        return GattException.invalid(
                "%s cannot be read (%s).".formatted(path, cause.getClass().getSimpleName()));
    }
}
