package io.gattway.codec.profile;

import io.gattway.codec.Routines;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.layout.BytePattern;
import io.gattway.codec.layout.Command;
import io.gattway.codec.layout.Content;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.Layout;
import io.gattway.codec.layout.Match;
import io.gattway.codec.layout.Reply;
import io.gattway.codec.layout.Setter;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a profile. Each failure gives the file, the line and the cause. */
public final class ProfileParser {

    private static final String ANY = "any";

    /** Each is a key in the index. */
    private static final int MAX_ANY_LENGTHS = 32;

    private static final int TELLING_BITS = 32;

    private final Fields file;
    private final LayoutParser layouts;
    private final Match match;
    private final Map<String, Setter> setters = new LinkedHashMap<>();

    public ProfileParser(String source, byte[] content) {
        this.file = YamlNode.parse(source, content)
                .fields(
                        "model",
                        "credit",
                        "standardNames",
                        "match",
                        "services",
                        "characteristics",
                        "advertisements",
                        "commands",
                        "setup",
                        "watch",
                        "examples");
        this.layouts =
                new LayoutParser(file.get("standardNames", Text::parseBoolean).orElse(false));
        this.match = file.find("match").map(MatchParser::ofDevice).orElse(Match.ALWAYS);
    }

    public Definition definition() {
        setters.clear();
        Map<BleUuid, String> serviceNames = new HashMap<>();
        for (YamlNode node : file.items("services")) {
            Fields service = node.fields("uuid", "name");
            serviceNames.put(
                    service.require("uuid").as(BleUuid::parse),
                    service.require("name").as(Function.identity()));
        }
        List<Definition.Entry> entries =
                file.items("characteristics").stream().map(this::characteristic).toList();
        var definition = new Definition(
                file.owner().source(),
                file.get("model", LayoutParser::label).orElse(null),
                file.get("credit", Function.identity()).orElse(null),
                match,
                Map.copyOf(serviceNames),
                entries,
                file.items("advertisements").stream().map(this::advertisement).toList(),
                commands(entries),
                Collections.unmodifiableMap(new LinkedHashMap<>(setters)),
                new Routines(file.items("setup"), file.items("watch")));
        if (definition.describesLink()) {
            file.require("match");
        }
        return definition;
    }

    public List<Example> examples() {
        return file.items("examples").stream().map(Example::parse).toList();
    }

    private Definition.Entry characteristic(YamlNode node) {
        Fields keys = node.fields("uuid", "name", "frame", "match", "fields", "layouts", "records");
        Selector selector = keys.require("uuid").as(Selector::parse);
        Layout layout = LayoutParser.isGiven(keys) ? layouts.layout(keys) : null;
        Frame frame = keys.find("frame").map(ProfileParser::frame).orElse(null);
        if (layout != null) {
            if (layout.withInner().anyMatch(inner -> inner.encryption() != null)) {
                throw node.error("'cipher' is for advertisements.");
            }
            writableIn(layout.fields()).forEach(field -> {
                boolean isAlone = layout.fields().size() == 1
                        && layout.isPlain()
                        && layout.match().conditions().isEmpty();
                if (frame != null || !field.isPlain() || (!isAlone && !(field.content() instanceof Content.Scalar))) {
                    throw node.error(field.name() + " cannot be writable: it needs a fixed place and no expression,"
                            + " outside a frame, and a text must be the only field. Use a command.");
                }
                addSetter(node, new Setter.InValue(selector, layout.match(), field, isAlone));
            });
        }
        return new Definition.Entry(
                selector, keys.get("name", Function.identity()).orElse(null), frame, layout);
    }

    private static Frame frame(YamlNode node) {
        Fields keys = node.fields("start", "length", "check");
        return new Frame(
                patterns(keys, "start"),
                keys.require("length").as(text -> FieldParser.whole(text, Set.of(), 1)),
                keys.get("check", text -> Expression.parse(text, Set.of())).orElse(null));
    }

    private Definition.Broadcast advertisement(YamlNode node) {
        Fields keys = node.fields(LayoutParser.keysWith("manufacturer", "service"));
        if (keys.find("manufacturer").isPresent() == keys.find("service").isPresent()) {
            throw node.error("Give exactly one of 'manufacturer' and 'service'.");
        }
        if (!LayoutParser.isGiven(keys)) {
            keys.require("fields");
        }
        Layout layout = layouts.layout(keys);
        if (writableIn(layout.fields()).findAny().isPresent()) {
            throw node.error("A field of an advertisement cannot be writable. Use a command.");
        }
        Stream<PartKey> parts = keys.find("service").isPresent()
                ? keys.require("service").oneOrMore().stream()
                        .map(item -> new PartKey.Service(item.as(BleUuid::parse).toString()))
                : keys.require("manufacturer").oneOrMore().stream()
                        .flatMap(item -> item.as(ANY::equals)
                                ? anyCompany(keys)
                                : Stream.of(new PartKey.Company(item.as(Advertisement::parseCompanyId))));
        return new Definition.Broadcast(parts.collect(Collectors.toUnmodifiableSet()), layout);
    }

    /** With less to go by, it would take the packets of every other maker. */
    private Stream<PartKey> anyCompany(Fields keys) {
        Map<String, YamlNode> given = keys.find("match").map(YamlNode::byKey).orElse(Map.of());
        YamlNode length = given.get("length");
        YamlNode bytes = given.get("bytes");
        boolean isTelling = Stream.of("name", "service", "addressAt")
                        .anyMatch(key -> given.containsKey(key) || match.has(key))
                || (bytes != null
                        && bytes.oneOrMore().stream()
                                .allMatch(item -> item.as(BytePattern::parse).fixedBits() >= TELLING_BITS));
        if (length == null || !isTelling) {
            throw keys.owner()
                    .error(
                            "With 'manufacturer: any', match a 'length', and one of 'name', 'service', 'addressAt' and four fixed 'bytes'.");
        }
        BitSet lengths = MatchParser.lengths(length);
        if (lengths.cardinality() > MAX_ANY_LENGTHS) {
            throw length.error("With 'manufacturer: any', give %d lengths at most.".formatted(MAX_ANY_LENGTHS));
        }
        return lengths.stream().mapToObj(PartKey.AnyCompany::new);
    }

    private Map<String, Command> commands(List<Definition.Entry> entries) {
        Map<String, Command> commands = new LinkedHashMap<>();
        for (YamlNode node : file.items("commands")) {
            Command command = command(node, entries);
            if (commands.put(command.name(), command) != null) {
                throw node.error("The command " + command.name() + " is given twice.");
            }
            writableIn(command.fields()).forEach(field -> {
                if (!command.arguments().equals(List.of(field))) {
                    throw node.error(field.name() + " cannot be writable, as it is not the command's only argument.");
                }
                addSetter(node, new Setter.ByCommand(command));
            });
        }
        return Collections.unmodifiableMap(commands);
    }

    private Command command(YamlNode node, List<Definition.Entry> entries) {
        Fields keys = node.fields("name", "characteristic", "hex", "fields", "replyFrom", "reply", "timeout", "mode");
        if (keys.find("fields").isEmpty()) {
            keys.require("hex");
        }
        if (keys.find("reply").isPresent() || keys.find("timeout").isPresent()) {
            keys.require("replyFrom");
        }
        return new Command(
                keys.require("name").as(FieldParser::name),
                keys.require("characteristic").as(Selector::parse),
                keys.get("hex", Bytes::parseHex).orElse(Bytes.EMPTY),
                keys.find("fields").map(layouts::commandFields).orElse(List.of()),
                keys.get("replyFrom", Selector::parse)
                        .map(from -> new Reply(
                                from,
                                frameOf(from, entries),
                                patterns(keys, "reply"),
                                keys.get("timeout", Text::parseDuration).orElse(null)))
                        .orElse(null),
                keys.get("mode", text -> Text.parseConstant(WriteMode.class, text))
                        .orElse(null));
    }

    /** One for this very characteristic wins over one for all its twins. */
    private static @Nullable Frame frameOf(Selector selector, List<Definition.Entry> entries) {
        return Stream.of(selector, new Selector.Only(selector.uuid()))
                .flatMap(wanted ->
                        entries.stream().filter(entry -> entry.selector().equals(wanted)))
                .findFirst()
                .map(Definition.Entry::frame)
                .orElse(null);
    }

    private static List<BytePattern> patterns(Fields keys, String key) {
        return keys.find(key).stream()
                .flatMap(node -> node.oneOrMore().stream())
                .map(item -> item.as(BytePattern::parse))
                .toList();
    }

    private static Stream<Field> writableIn(List<Field> fields) {
        return fields.stream().filter(field -> field.is(Field.Trait.WRITABLE));
    }

    private void addSetter(YamlNode node, Setter setter) {
        if (setters.put(setter.field().name(), setter) != null) {
            throw node.error("Two writable fields are named " + setter.field().name() + ".");
        }
    }
}
