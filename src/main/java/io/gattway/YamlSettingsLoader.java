package io.gattway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.GattException;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.origin.OriginTrackedValue;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.Resource;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.reader.UnicodeReader;

/**
 * Spring's YAML loader, except that the gateway's values stay as they were typed. YAML would make the
 * alias {@code on} true and {@code 010} eight. Its errors never quote the file, which holds secrets.
 */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class YamlSettingsLoader extends YamlPropertySourceLoader {

    private static final char NO_BREAK_SPACE = '\u00a0';
    private static final String NO_BREAK_ADVICE =
            "It has a no-break space, as text copied from a web page does. Replace each with a plain space.";

    /** By a part of SnakeYAML's message, the rest of which may be the file's text. */
    private static final Map<String, String> CAUSES = Map.of(
            "(TAB)", "It is indented with a tab. Use spaces.",
            "duplicate key", "A key is given twice.",
            "alias", "A value starts with *. Put it in quotes.",
            "tag", "A value starts with !. Put it in quotes.",
            "mapping values", "It is indented wrongly, or a value with a colon needs quotes.",
            "end of stream", "A quote is not closed.");

    /** Slips of pasted text, by the line that has them. Some leave valid YAML, in which a key has become part of a value. */
    private static final List<Map.Entry<String, String>> SLIPS = List.of(
            Map.entry(
                    "^(```|~~~)", "It is a code fence, copied from a chat or a README. Remove it and the closing one."),
            Map.entry("^ *(-|(- +)?[\\w.-]+:) *" + NO_BREAK_SPACE, NO_BREAK_ADVICE),
            Map.entry("^ *(- +)?[\\w.-]+\uff1a", "Its key ends in a full-width colon. Use a plain colon and a space."));

    private static final Pattern CURLY_QUOTED = Pattern.compile("[\u2018-\u201f].*[\u2018-\u201f]");

    private record Place(int line, int column) {}

    @Override
    public List<PropertySource<?>> load(String name, Resource file) throws IOException {
        refuseSlips(file);
        try {
            List<PropertySource<?>> documents = new ArrayList<>();
            for (PropertySource<?> document : super.load(name, file)) {
                documents.add(asTyped((OriginTrackedMapPropertySource) document, file));
            }
            return documents;
        } catch (YAMLException e) {
            throw explain(file, e);
        } catch (IllegalArgumentException | ClassCastException e) {
            // SnakeYAML's own message quotes the value.
            throw fault(
                    file,
                    firstWith(linesOf(file), "!!|[\\s\\[,][-+]?[._]+\\s*($|[,\\]}])"),
                    "YAML takes a value for a number, or for the type after !!, and it is none. Put it in quotes.");
        }
    }

    private static void refuseSlips(Resource file) throws IOException {
        List<String> lines = linesOf(file);
        for (Map.Entry<String, String> slip : SLIPS) {
            int line = firstWith(lines, slip.getKey());
            if (line >= 0) {
                throw fault(file, line, slip.getValue());
            }
        }
    }

    private static PropertySource<?> asTyped(OriginTrackedMapPropertySource document, Resource file)
            throws IOException {
        Map<String, Object> values = new LinkedHashMap<>(document.getSource());
        Map<Place, String> typed = null;
        for (Map.Entry<String, Object> entry : values.entrySet()) {
            String key = entry.getKey();
            if (!(entry.getValue() instanceof OriginTrackedValue tracked
                    && tracked.getOrigin() instanceof TextResourceOrigin origin
                    && origin.getLocation() != null)) {
                continue;
            }
            var place = new Place(
                    origin.getLocation().getLine(), origin.getLocation().getColumn());
            if (key.indexOf(NO_BREAK_SPACE) >= 0) {
                throw fault(file, place.line(), "The key of this value is misread. " + NO_BREAK_ADVICE);
            }
            if (SettingsCheck.isMisplaced(key, values.keySet())) {
                throw fault(file, place.line(), key + " would have no effect. Indent it directly under gattway.");
            }
            if (SettingsCheck.isOurs(key)
                    && CURLY_QUOTED.matcher(tracked.toString()).matches()) {
                throw fault(file, place.line(), "Its curly quotes would become part of the value. Use straight ones.");
            }
            if (!(tracked.getValue() instanceof CharSequence)
                    && (SettingsCheck.isOurs(key) || fillsAPlaceholder(key, values.values()))) {
                typed = typed == null ? scalarsIn(file) : typed;
                String text = typed.getOrDefault(place, String.valueOf(tracked.getValue()));
                entry.setValue(
                        OriginTrackedValue.of(SettingsCheck.isNumber(key) ? text.replace("_", "") : text, origin));
            }
        }
        return new OriginTrackedMapPropertySource(document.getName(), values, true);
    }

    private static boolean fillsAPlaceholder(String key, Collection<Object> values) {
        return values.stream()
                .map(String::valueOf)
                .anyMatch(value -> value.contains("${" + key + "}") || value.contains("${" + key + ":"));
    }

    private static Map<Place, String> scalarsIn(Resource file) throws IOException {
        Map<Place, String> scalars = new HashMap<>();
        try (Reader text = new UnicodeReader(file.getInputStream())) {
            for (Event event : new Yaml().parse(text)) {
                if (event instanceof ScalarEvent scalar) {
                    var mark = scalar.getStartMark();
                    scalars.put(new Place(mark.getLine(), mark.getColumn()), scalar.getValue());
                }
            }
        }
        return scalars;
    }

    private static GattException explain(Resource file, YAMLException failure) throws IOException {
        List<String> lines = linesOf(file);
        if (failure instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
            int line = marked.getProblemMark().getLine();
            int indented = firstWith(lines, "^\\s*" + NO_BREAK_SPACE);
            if (indented >= 0 && indented <= line) {
                return fault(file, indented, NO_BREAK_ADVICE);
            }
            String said = marked.getContext() + " " + marked.getProblem();
            return fault(
                    file,
                    line,
                    CAUSES.keySet().stream()
                            .sorted()
                            .filter(said::contains)
                            .map(CAUSES::get)
                            .findFirst()
                            .orElse("It is not valid YAML. Check the indentation, brackets and quotes up to here."));
        }
        return failure.getCause() instanceof CharacterCodingException
                ? fault(file, firstWith(lines, "\ufffd"), "It is not UTF-8. Save the file as UTF-8.")
                : fault(file, firstWith(lines, "[\\p{Cc}&&[^\\t]]"), "It has a control character, or is no YAML.");
    }

    /** Bytes that are no UTF-8 become U+FFFD here. */
    private static List<String> linesOf(Resource file) throws IOException {
        return new String(file.getContentAsByteArray(), UTF_8)
                .replaceFirst("^\ufeff", "")
                .lines()
                .toList();
    }

    private static int firstWith(List<String> lines, String regex) {
        Pattern pattern = Pattern.compile(regex);
        return IntStream.range(0, lines.size())
                .filter(line -> pattern.matcher(lines.get(line)).find())
                .findFirst()
                .orElse(-1);
    }

    /** The line counts from 0, and is negative if it is not known. */
    private static GattException fault(Resource file, int line, String cause) throws IOException {
        String name = file.isFile() ? file.getFile().toPath().normalize().toString() : file.getDescription();
        return GattException.invalid(name + (line < 0 ? "" : ", line " + (line + 1)) + ": " + cause);
    }
}
