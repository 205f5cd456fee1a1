package io.gattway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Bytes;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import tools.jackson.databind.JsonNode;

/** Reads a file that an argument names, or standard input for {@code -}. */
public final class InputFile {

    /** The gateway has its own limit. This one keeps an endless input out of memory. */
    private static final int MAX_MEGABYTES = 32;

    private static final int MAX_BYTES = MAX_MEGABYTES << 20;

    private InputFile() {}

    /** Errors call the file by its {@code label}. */
    public static Bytes read(String label, String file, InputStream in) {
        try (InputStream source = file.equals("-") ? in : new FileInputStream(file)) {
            byte[] bytes = source.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw Failure.usage("%s takes at most %d MB.".formatted(label, MAX_MEGABYTES));
            }
            return Bytes.of(bytes);
        } catch (IOException e) {
            throw Failure.usage(label + " cannot be read: " + e.getMessage() + ".");
        }
    }

    /** A parser's own message would quote the text, which may hold a password. */
    public static JsonNode readJson(String label, String file, InputStream in) {
        return JsonTrees.parse(new String(read(label, file, in).toArray(), UTF_8))
                .orElseThrow(() -> Failure.usage(label + " is not JSON."));
    }
}
