package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Text;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One entry of a D-Bus address, which is a list of them: see "Server Addresses" in the D-Bus specification. */
sealed interface BusAddress {

    /** The entry as it was written. */
    String text();

    record Socket(String text, Path path) implements BusAddress {}

    /** Malformed, or out of the JDK's reach. */
    record Unusable(String text, String reason) implements BusAddress {}

    /** Gives at least one entry, and never throws. A bad entry does not spoil the others. */
    static List<BusAddress> parse(String list) {
        List<BusAddress> entries = new ArrayList<>();
        for (String text : list.split(";", -1)) {
            if (!text.isEmpty()) {
                try {
                    entries.add(new Socket(text, socketOf(text)));
                } catch (IllegalArgumentException e) {
                    entries.add(new Unusable(text, String.valueOf(e.getMessage())));
                }
            }
        }
        return entries.isEmpty() ? List.of(new Unusable(list, "it is empty")) : entries;
    }

    /** Reads the text as version 0.1.0 did: as one entry, in which % and ; are ordinary and the last path counts. */
    static Optional<Socket> verbatim(String text) {
        String transport = "unix:";
        String key = "path=";
        if (!text.regionMatches(true, 0, transport, 0, transport.length())) {
            return Optional.empty();
        }
        try {
            return Stream.of(text.substring(transport.length()).split(",", -1))
                    .filter(pair -> pair.startsWith(key))
                    .reduce((earlier, later) -> later)
                    .filter(pair -> pair.length() > key.length())
                    .map(pair -> new Socket(text, Path.of(pair.substring(key.length()))));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private static Path socketOf(String entry) {
        int colon = entry.indexOf(':');
        if (colon < 1) {
            throw new IllegalArgumentException("it does not start with a transport, such as unix:");
        }
        String transport = entry.substring(0, colon);
        if (!transport.equalsIgnoreCase("unix")) {
            throw new IllegalArgumentException("the transport " + Text.quote(transport) + " is not supported");
        }
        Map<String, byte[]> values = valuesOf(entry.substring(colon + 1));
        List<String> places = Stream.of("path", "abstract", "dir", "tmpdir", "runtime")
                .filter(values::containsKey)
                .toList();
        if (places.size() > 1) {
            throw new IllegalArgumentException(String.join("= and ", places) + "= exclude each other");
        }
        byte[] path = values.get("path");
        if (path != null) {
            return pathOf(path);
        }
        if (places.isEmpty()) {
            throw new IllegalArgumentException("it has no path=");
        }
        throw new IllegalArgumentException(
                places.contains("abstract")
                        ? "Java cannot reach an abstract socket"
                        : places.get(0) + "= is only for a bus to listen on");
    }

    private static Map<String, byte[]> valuesOf(String pairs) {
        Map<String, byte[]> values = new HashMap<>();
        for (String pair : pairs.split(",", -1)) {
            if (pair.isEmpty()) {
                continue;
            }
            int equals = pair.indexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException(Text.quote(pair) + " is not key=value; write a comma as %2c");
            }
            String key = pair.substring(0, equals);
            if (values.put(key, unescape(pair.substring(equals + 1))) != null) {
                throw new IllegalArgumentException("the key " + Text.quote(key) + " is given twice");
            }
        }
        return values;
    }

    /** Unlike the specification, it lets any other character stand for itself, as people write addresses by hand. */
    private static byte[] unescape(String value) {
        byte[] text = value.getBytes(UTF_8);
        var bytes = new ByteArrayOutputStream();
        int at = 0;
        while (at < text.length) {
            if (text[at] != '%') {
                bytes.write(text[at++]);
            } else if (at + 2 < text.length
                    && HexFormat.isHexDigit(text[at + 1])
                    && HexFormat.isHexDigit(text[at + 2])) {
                bytes.write(HexFormat.fromHexDigit(text[at + 1]) << 4 | HexFormat.fromHexDigit(text[at + 2]));
                at += 3;
            } else {
                throw new IllegalArgumentException(
                        "a % in " + Text.quote(value) + " lacks its two hex digits; write a percent sign as %25");
            }
        }
        return bytes.toByteArray();
    }

    /** Only a URI gets bytes into a path whatever the locale, which is often plain ASCII in a container. */
    private static Path pathOf(byte[] bytes) {
        if (bytes.length == 0) {
            throw new IllegalArgumentException("its path is empty");
        }
        var escaped = new StringBuilder("/");
        for (byte next : bytes) {
            if (next == 0) {
                throw new IllegalArgumentException("its path has a zero byte");
            }
            escaped.append(next == '/' ? "/" : "%" + HexFormat.of().toHexDigits(next));
        }
        Path rooted = Path.of(URI.create("file://" + escaped.toString().replaceAll("/+", "/")));
        return bytes[0] == '/' ? rooted : rooted.subpath(0, rooted.getNameCount());
    }
}
