package io.gattway.codec.profile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The profiles that ship in the jar. */
public final class Catalogue {

    private static final String FOLDER = "catalogue/";

    public static final ProfileIndex PROFILES = new ProfileIndex(
            files().stream().map(file -> parser(file).definition()).toList());

    private Catalogue() {}

    /** A jar's folder cannot be listed in a way that works under every launcher, so there is an index. */
    public static List<String> files() {
        return new String(read("index.txt"), UTF_8).lines().toList();
    }

    public static ProfileParser parser(String file) {
        return new ProfileParser(FOLDER + file, read(file));
    }

    private static byte[] read(String file) {
        try (InputStream content = requireNonNull(Catalogue.class.getResourceAsStream("/" + FOLDER + file), file)) {
            return content.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
