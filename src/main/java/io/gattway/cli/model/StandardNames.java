package io.gattway.cli.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The assigned names of attributes, such as {@code battery_level}. The table is read only when a name is used. */
public final class StandardNames {

    /** A service and a characteristic may have the same name. */
    public enum Kind {
        SERVICE,
        CHARACTERISTIC,
        DESCRIPTOR;

        /** The Bluetooth SIG assigns a range to each. Nordic's UART service is the one other in the table. */
        static Kind of(String uuid) {
            return uuid.matches("18..|6e400001-.*") ? SERVICE : uuid.matches("29..") ? DESCRIPTOR : CHARACTERISTIC;
        }
    }

    private record Entry(String uuid, String name, Kind kind) {}

    private static final class Table {
        static final List<Entry> ENTRIES = load();
        static final Map<String, List<Entry>> BY_LETTERS =
                ENTRIES.stream().collect(groupingBy(entry -> entry.name().replace("_", "")));
    }

    /** A word with a letter beyond f, or an underscore, which no UUID has; and then a rank or a handle. */
    private static final Pattern NAMED = Pattern.compile("(?i)(?!0x)(?=[^:@]*[g-z_])([a-z][\\w .-]*)([:@].*)?");

    private static final Pattern SEPARATORS = Pattern.compile("[^a-z0-9]+");

    private StandardNames() {}

    /** The segment with the UUID in place of a name. One with no name stays as it is. */
    static String resolve(String segment, Kind kind) {
        Matcher parts = NAMED.matcher(segment);
        if (!parts.matches()) {
            return segment;
        }
        String name = parts.group(1);
        return named(name)
                        .filter(entry -> entry.kind() == kind)
                        .findFirst()
                        .orElseThrow(() -> unknown(name, kind))
                        .uuid()
                + requireNonNullElse(parts.group(2), "");
    }

    static boolean isDescriptor(String segment) {
        Matcher parts = NAMED.matcher(segment);
        return parts.matches()
                ? named(parts.group(1)).anyMatch(entry -> entry.kind() == Kind.DESCRIPTOR)
                : Kind.of(Selector.parse(segment).uuid().toString()) == Kind.DESCRIPTOR;
    }

    public static List<String> of(Kind kind) {
        return Table.ENTRIES.stream()
                .filter(entry -> entry.kind() == kind)
                .map(Entry::name)
                .toList();
    }

    /** Web Bluetooth puts gap. or gatt. before some names, and differs in where it has separators. */
    private static Stream<Entry> named(String name) {
        String letters = snakeCase(name).replaceFirst("^(gap|gatt)_", "").replace("_", "");
        return Table.BY_LETTERS.getOrDefault(letters, List.of()).stream();
    }

    private static GattException unknown(String name, Kind kind) {
        return GattException.invalid(named(name)
                .findFirst()
                .map(other -> "%s is the name of a %s, where a %s is expected."
                        .formatted(Text.quote(name), Text.of(other.kind()), Text.of(kind)))
                .orElseGet(
                        () -> "%s is not a UUID, or the standard name of a %s. %s'gattway show DEVICE' lists the UUIDs."
                                .formatted(Text.quote(name), Text.of(kind), Typos.suggestion(name, of(kind)))));
    }

    private static String snakeCase(String name) {
        return SEPARATORS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("_");
    }

    private static List<Entry> load() {
        try (InputStream table = requireNonNull(StandardNames.class.getResourceAsStream("/names/attributes.tsv"))) {
            return new String(table.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t", 2))
                    .map(row -> new Entry(row[0], snakeCase(row[1]), Kind.of(row[0])))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
