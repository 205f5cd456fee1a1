package io.gattway.access;

import io.gattway.gatt.GattException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that holds one secret. It is not offered to users. */
public final class SecretFile {

    private SecretFile() {}

    /** The text, without the byte order mark and the line end that editors add. */
    public static String read(Path file) {
        try {
            return Files.readString(file).replace("\ufeff", "").strip();
        } catch (IOException e) {
            throw GattException.invalid("%s cannot be read as UTF-8 text (%s)."
                    .formatted(file, e.getClass().getSimpleName()));
        }
    }
}
