package io.gattway.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * A place in a YAML file, whose errors give the file and the line. Every scalar is text as it was
 * typed: YAML would take the UUID 1800 or the hex 12e4 for numbers.
 */
public final class YamlNode {

    static final int MAX_FILE_BYTES = 1 << 20;

    private static final char BYTE_ORDER_MARK = '\ufeff';

    private final String source;
    private final String name;
    private final Node node;

    private YamlNode(String source, String name, Node node) {
        this.source = source;
        this.name = name;
        this.node = node;
    }

    public static YamlNode parse(String source, byte[] content) {
        requireSmall(source, content);
        String text = decode(source, content);
        boolean isJson = JsonDialect.isJson(text);
        try {
            Node root =
                    new Yaml(new LoaderOptions()).compose(new StringReader(isJson ? JsonDialect.toYaml(text) : text));
            if (root == null) {
                throw GattException.invalid(source + ", line 1: The file is empty.");
            }
            if (isJson) {
                JsonDialect.dropNulls(root);
            }
            return new YamlNode(source, "the file", root);
        } catch (MarkedYAMLException e) {
            int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
            throw GattException.invalid("%s, line %d: This is not valid YAML: %s."
                    .formatted(source, line, Text.quote(String.valueOf(e.getProblem()))));
        } catch (ReaderException e) {
            long line = 1
                    + text.codePoints()
                            .takeWhile(c -> c != e.getCodePoint())
                            .filter(c -> c == '\n')
                            .count();
            throw GattException.invalid(
                    "%s, line %d: YAML does not allow the character U+%04X.".formatted(source, line, e.getCodePoint()));
        } catch (YAMLException e) {
            throw GattException.invalid(
                    "%s: This is not valid YAML: %s.".formatted(source, Text.quote(String.valueOf(e.getMessage()))));
        }
    }

    private static void requireSmall(String source, byte[] content) {
        if (content.length > MAX_FILE_BYTES) {
            throw GattException.invalid(source + ": The file is larger than 1 MB.");
        }
    }

    /** For a file that a running gateway is to parse. */
    public static void requireBounded(String source, byte[] content) {
        requireSmall(source, content);
        requireBounded(source, decode(source, content));
    }

    /** For a text from a client, before it is parsed. */
    public static void requireBounded(String source, String text) {
        Expansion.firstLineTooMany(JsonDialect.isJson(text) ? JsonDialect.toYaml(text) : text)
                .ifPresent(line -> {
                    throw GattException.invalid(
                            "%s, line %d: With its aliases written out, a file may have %d keys and values, and %d characters in them."
                                    .formatted(source, line, Expansion.MAX_NODES, Expansion.MAX_CHARACTERS));
                });
    }

    /** The text of a file in UTF-8 or UTF-16. */
    public static String decode(String source, byte[] content) {
        Charset charset = charsetOf(content);
        ByteBuffer bytes = ByteBuffer.wrap(content);
        try {
            String text = charset.newDecoder().decode(bytes).toString();
            return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            long line = 1
                    + new String(content, 0, bytes.position(), charset)
                            .chars()
                            .filter(c -> c == '\n')
                            .count();
            throw GattException.invalid(
                    "%s, line %d: This is not valid %s. Save the file as UTF-8.".formatted(source, line, charset));
        }
    }

    // As in the YAML specification, UTF-16 shows in its mark or in the zero half of its first character.
    private static Charset charsetOf(byte[] content) {
        if (content.length < 2) {
            return UTF_8;
        }
        if (content[0] == 0 || (content[0] == (byte) 0xfe && content[1] == (byte) 0xff)) {
            return StandardCharsets.UTF_16BE;
        }
        return content[1] == 0 || (content[0] == (byte) 0xff && content[1] == (byte) 0xfe)
                ? StandardCharsets.UTF_16LE
                : UTF_8;
    }

    public GattException error(String cause) {
        return GattException.invalid("%s, line %d: %s".formatted(source, line(), cause));
    }

    public String source() {
        return source;
    }

    public int line() {
        return node.getStartMark().getLine() + 1;
    }

    public boolean isMapping() {
        return node instanceof MappingNode;
    }

    /** The items of a list that is not empty, or else this one value. */
    public List<YamlNode> oneOrMore() {
        if (isList() && items().isEmpty()) {
            throw error(name + " is empty.");
        }
        return isList() ? items() : List.of(this);
    }

    /** The scalar, as the parser reads it. */
    public <T> T as(Function<String, T> parser) {
        if (!(node instanceof ScalarNode scalar)) {
            throw error(name + " must be a single value.");
        }
        try {
            return parser.apply(scalar.getValue());
        } catch (GattException e) {
            throw error(name + ": " + e.detail());
        }
    }

    public List<YamlNode> items() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> new YamlNode(source, "an item of " + name, item))
                    .toList();
        }
        if (isBlank()) {
            return List.of();
        }
        throw error(name + " must be a list.");
    }

    /** The keys of a mapping with their values, in the file's order. */
    public Map<YamlNode, YamlNode> entries() {
        if (isBlank()) {
            return Map.of();
        }
        if (!(node instanceof MappingNode mapping)) {
            throw error(name + " must be a mapping of keys to values.");
        }
        Map<YamlNode, YamlNode> entries = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        for (NodeTuple entry : mapping.getValue()) {
            var key = new YamlNode(source, "a key of " + name, entry.getKeyNode());
            String text = key.as(Function.identity());
            if (!seen.add(text)) {
                throw key.error(Text.quote(text) + " is given twice.");
            }
            entries.put(key, new YamlNode(source, Text.quote(text), entry.getValueNode()));
        }
        return entries;
    }

    /** The values of a mapping by the text of their keys, in the file's order. */
    public Map<String, YamlNode> byKey() {
        Map<String, YamlNode> values = new LinkedHashMap<>();
        entries().forEach((key, value) -> values.put(key.as(Function.identity()), value));
        return values;
    }

    /** A mapping that may have these keys and no others. */
    public Fields fields(String... allowed) {
        Map<String, YamlNode> values = new HashMap<>();
        entries().forEach((key, value) -> {
            String text = key.as(Function.identity());
            if (!List.of(allowed).contains(text)) {
                throw key.error("%s is not a known key here. The keys are %s."
                        .formatted(Text.quote(text), String.join(", ", allowed)));
            }
            values.put(text, value);
        });
        return new Fields(this, values);
    }

    public boolean isScalar() {
        return node instanceof ScalarNode;
    }

    /** Whether it is a scalar with no quotes. */
    public boolean isPlain() {
        return node instanceof ScalarNode scalar && scalar.isPlain();
    }

    public boolean isList() {
        return node instanceof SequenceNode;
    }

    private boolean isBlank() {
        return node instanceof ScalarNode scalar && scalar.getValue().isEmpty();
    }

    /** The values of a mapping by key. */
    public record Fields(YamlNode owner, Map<String, YamlNode> values) {

        public Optional<YamlNode> find(String key) {
            return Optional.ofNullable(values.get(key));
        }

        public YamlNode require(String key) {
            return find(key).orElseThrow(() -> owner.error("%s needs the key '%s'.".formatted(owner.name, key)));
        }

        public <T> Optional<T> get(String key, Function<String, T> parser) {
            return find(key).map(value -> value.as(parser));
        }

        public Optional<Integer> number(String key, int min, int max) {
            return get(key, text -> Text.parseInt(text, min, max));
        }

        public List<YamlNode> items(String key) {
            return find(key).map(YamlNode::items).orElse(List.of());
        }
    }
}
