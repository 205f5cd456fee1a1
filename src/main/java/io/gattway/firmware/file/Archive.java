package io.gattway.firmware.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.io.EOFException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import tools.jackson.databind.JsonNode;

/** A zip, unpacked into the room behind it in its own file. Its names never become paths. */
final class Archive {

    private static final int MAX_ENTRIES = 64;
    private static final int MAX_NAME = 255;
    private static final int BLOCK = 16 * 1024;

    private final Map<String, Region> entries = new LinkedHashMap<>();

    /** Where the manifest is. A package that was unpacked and zipped again has it in a folder. */
    private String folder = "";

    private Archive() {}

    static Archive unpack(Region zip, long maxUnpacked) throws IOException {
        var archive = new Archive();
        long end = zip.length();
        try (var in = new ZipInputStream(zip.stream(), ISO_8859_1)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                long start = end;
                for (byte[] block = in.readNBytes(BLOCK); block.length > 0; block = in.readNBytes(BLOCK)) {
                    if (end + block.length - zip.length() > maxUnpacked) {
                        throw ErrorCode.VALUE_TOO_LONG.because(
                                "The zip unpacks to more than %d bytes. Raise gattway.firmware.max-size if that is right."
                                        .formatted(maxUnpacked));
                    }
                    zip.file().write(end, block);
                    end += block.length;
                }
                archive.add(entry.getName(), new Region(zip.file(), start, (int) (end - start)));
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw GattException.invalid("The zip is damaged or cut short: %s."
                    .formatted(Text.quote(requireNonNullElse(e.getMessage(), "it ends early"))));
        }
        return archive;
    }

    private void add(String name, Region content) {
        if (entries.size() == MAX_ENTRIES || name.length() > MAX_NAME) {
            throw GattException.invalid(
                    "A zip may have %d entries, with names of %d characters.".formatted(MAX_ENTRIES, MAX_NAME));
        }
        if (entries.put(name, content) != null) {
            throw GattException.invalid("The zip has %s twice.".formatted(Text.quote(name)));
        }
    }

    /** Other names are then taken from where this one is. */
    Region manifest(String name) {
        List<String> found = entries.containsKey(name)
                ? List.of(name)
                : entries.keySet().stream()
                        .filter(path -> path.endsWith("/" + name))
                        .toList();
        if (found.size() != 1) {
            throw GattException.invalid(
                    found.isEmpty()
                            ? "The zip has no %s, so it is not a firmware package, or is cut short.".formatted(name)
                            : "The zip holds several packages. Send one of them.");
        }
        folder = found.get(0).substring(0, found.get(0).length() - name.length());
        return requireNonNull(entries.get(found.get(0)));
    }

    /** The entry that a field of the manifest names. */
    Region namedBy(JsonNode item, String field) {
        if (!item.path(field).isString()) {
            throw GattException.invalid("An item of the zip's manifest has no %s.".formatted(field));
        }
        String name = item.get(field).asString();
        Region entry = entries.get(folder + name);
        if (entry == null) {
            throw GattException.invalid("The zip lacks %s, which its manifest names.".formatted(Text.quote(name)));
        }
        return entry;
    }
}
