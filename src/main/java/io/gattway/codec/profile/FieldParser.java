package io.gattway.codec.profile;

import io.gattway.codec.Format;
import io.gattway.codec.NumberFormat;
import io.gattway.codec.Numbers;
import io.gattway.codec.Quantity;
import io.gattway.codec.Range;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import io.gattway.codec.layout.Cell;
import io.gattway.codec.layout.Content;
import io.gattway.codec.layout.Conversion;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Frame;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads one field. */
final class FieldParser {

    private static final Pattern NAME = Pattern.compile("[a-z][a-zA-Z0-9]{0,63}");
    private static final String[] KEYS = {
        "name",
        "type",
        "offset",
        "size",
        "mask",
        "unavailable",
        "scale",
        "add",
        "value",
        "values",
        "range",
        "unit",
        "count",
        "when",
        "hidden",
        "event",
        "writable"
    };

    private final Fields keys;
    private final Set<String> known;
    private final String name;
    private final Set<Field.Trait> traits = EnumSet.noneOf(Field.Trait.class);
    private final Optional<Quantity> quantity;

    /** {@code known} are the fields that its expressions may use. */
    FieldParser(YamlNode node, Set<String> known, boolean standardNames) {
        this.keys = node.fields(KEYS);
        this.known = known;
        this.name = keys.require("name").as(FieldParser::name);
        for (Field.Trait trait : Field.Trait.values()) {
            if (keys.get(Text.of(trait), Text::parseBoolean).orElse(false)) {
                traits.add(trait);
            }
        }
        this.quantity = standardNames && !traits.contains(Field.Trait.HIDDEN) ? Quantity.named(name) : Optional.empty();
    }

    static String name(String text) {
        if (!NAME.matcher(text).matches()) {
            throw GattException.invalid(Text.quote(text) + " is not a camelCase name of up to 64 letters and digits.");
        }
        return text;
    }

    /** A field that is read from a packet. */
    Field decoded() {
        if (keys.find("value").isEmpty()) {
            keys.require("type");
        }
        return field(keys.find("type").isPresent());
    }

    /** A field that is written into a command. */
    Field encoded() {
        refuse("in a command", "count", "when");
        return field(false);
    }

    private Field field(boolean hasRaw) {
        Content content = content(hasRaw);
        Conversion conversion = content.conversion();
        boolean isNumber = conversion != null && !conversion.isFlag();
        return new Field(
                name,
                content,
                keys.get("unit", Function.identity())
                        .or(() -> quantity.filter(any -> isNumber).map(Quantity::unit))
                        .orElse(null),
                expression("when").orElse(null),
                Set.copyOf(traits));
    }

    private Content content(boolean hasRaw) {
        String type = keys.get("type", Function.identity()).orElse(null);
        if (type == null) {
            refuse("without a type", "offset", "size", "mask", "unavailable", "scale", "add", "count");
            return new Content.Scalar(null, conversion(hasRaw));
        }
        Expression offset = whole("offset", -Frame.MAX_LENGTH).orElse(Expression.constant(0));
        Format format = switch (type) {
            case "hex" -> null;
            case "bool" -> NumberFormat.of("u8");
            default -> keys.require("type").as(Format::parse);
        };
        if (!(format instanceof NumberFormat number)) {
            refuse("on a text", "mask", "unavailable", "scale", "add", "value", "values", "range", "count");
            return new Content.Textual(offset, format, whole("size", 0).orElse(null));
        }
        refuse("on a number, whose type gives its size", "size");
        long mask = keys.get("mask", text -> mask(text, number)).orElse(0L);
        var cell = new Cell(
                offset, number, mask, unavailable(number, mask == 0 ? number.size() * Byte.SIZE : Long.bitCount(mask)));
        if (keys.find("count").isEmpty()) {
            return new Content.Scalar(cell, conversion(hasRaw));
        }
        boolean toTheEnd = keys.require("count").as("rest"::equals);
        return new Content.Series(
                cell, conversion(hasRaw), toTheEnd ? null : whole("count", 0).orElseThrow());
    }

    private Conversion conversion(boolean hasRaw) {
        Expression formula = keys.get("value", text -> Expression.parse(text, hasRaw ? withRaw() : known))
                .orElse(null);
        boolean isBool = keys.get("type", "bool"::equals).orElse(false);
        boolean isFlag = isBool || (formula != null && formula.isCondition());
        if (isBool) {
            refuse("on a bool", "scale", "add");
        }
        if (isFlag) {
            refuse("on a field that is true or false", "values", "range");
        }
        BigDecimal scale = keys.get("scale", Numbers::parse).orElse(BigDecimal.ONE);
        if (scale.signum() == 0) {
            throw keys.require("scale").error("A scale is any number but not 0.");
        }
        return new Conversion(
                scale,
                keys.get("add", Numbers::parse).orElse(BigDecimal.ZERO),
                formula,
                isFlag,
                keys.find("values").map(FieldParser::values).orElse(Map.of()),
                keys.find("range")
                        .map(FieldParser::range)
                        .or(() -> quantity.filter(any -> !isFlag).map(Quantity::possible))
                        .orElse(null));
    }

    private Set<String> withRaw() {
        if (known.contains(Expression.RAW)) {
            throw GattException.invalid("'raw' is this field's own number. Give the earlier field another name.");
        }
        Set<String> names = new HashSet<>(known);
        names.add(Expression.RAW);
        return names;
    }

    private Optional<Expression> expression(String key) {
        return keys.get(key, text -> Expression.parse(text, known));
    }

    private Optional<Expression> whole(String key, int min) {
        return keys.get(key, text -> whole(text, known, min));
    }

    /** An offset, a size or a count. A constant one is checked now. */
    static Expression whole(String text, Set<String> known, int min) {
        Expression expression = Expression.parse(text, known);
        if (expression.isConstant()) {
            try {
                Text.parseInt(
                        String.valueOf(expression.evaluateWhole(new PacketScope(Bytes.EMPTY))), min, Frame.MAX_LENGTH);
            } catch (Undefined e) {
                throw GattException.invalid(Text.quote(text) + " is not a whole number.");
            }
        }
        return expression;
    }

    /** For a float, hex gives its bits and anything else its number. */
    private Set<Long> unavailable(NumberFormat format, int width) {
        return keys.find("unavailable").stream()
                .flatMap(node -> node.oneOrMore().stream())
                .map(item -> item.as(text -> format.isInteger() || text.matches("0[xX].*")
                        ? bits(text, width)
                        : format.bitsFor(Numbers.parse(text)) & (-1L >>> (Long.SIZE - width))))
                .collect(Collectors.toUnmodifiableSet());
    }

    private void refuse(String where, String... others) {
        for (String key : others) {
            keys.find(key).ifPresent(value -> {
                throw value.error("'%s' has no use %s.".formatted(key, where));
            });
        }
    }

    private static long bits(String text, int width) {
        BigInteger number = integer(text);
        if (number.bitLength() > (number.signum() < 0 ? width - 1 : width)) {
            throw GattException.invalid("%s does not fit into the field's %d bits.".formatted(Text.quote(text), width));
        }
        return number.longValue() & (-1L >>> (Long.SIZE - width));
    }

    private static BigInteger integer(String text) {
        if (text.matches("0[xX]\\p{XDigit}{1,16}")) {
            return new BigInteger(text.substring(2), 16);
        }
        if (!text.matches("-?\\d{1,20}")) {
            throw GattException.invalid(Text.quote(text) + " is not a whole number, such as 17 or 0x11.");
        }
        return new BigInteger(text);
    }

    /** A mapping whose keys are whole numbers. They lose their trailing zeros, so that equal numbers are equal keys. */
    static <T> Map<BigDecimal, T> table(YamlNode node, Function<String, T> parser) {
        Map<BigDecimal, T> table = new LinkedHashMap<>();
        node.entries().forEach((key, value) -> {
            if (table.put(new BigDecimal(key.as(FieldParser::integer)).stripTrailingZeros(), value.as(parser))
                    != null) {
                throw key.error("This number is given twice.");
            }
        });
        if (table.isEmpty()) {
            throw node.error("Give at least one number with its meaning.");
        }
        return table;
    }

    private static Map<BigDecimal, Object> values(YamlNode node) {
        Collection<String> words = table(node, Function.identity()).values();
        if (words.stream().allMatch(word -> word.matches("-?\\d+(\\.\\d+)?"))) {
            return table(node, Numbers::parse);
        }
        return words.stream().allMatch(word -> word.matches("(?i)true|false"))
                ? table(node, Text::parseBoolean)
                : table(node, LayoutParser::label);
    }

    private static Range range(YamlNode node) {
        List<BigDecimal> bounds =
                node.items().stream().map(item -> item.as(Numbers::parse)).toList();
        if (bounds.size() != 2 || bounds.get(0).compareTo(bounds.get(1)) > 0) {
            throw node.error("'range' is the lowest and the highest value, such as [0, 100].");
        }
        return new Range(bounds.get(0), bounds.get(1));
    }

    private static long mask(String text, NumberFormat format) {
        long mask = text.matches("0[xX]\\p{XDigit}{1,16}") ? HexFormat.fromHexDigitsToLong(text.substring(2)) : 0;
        int width = Long.SIZE - Long.numberOfLeadingZeros(mask);
        boolean unbroken = mask != 0 && Long.bitCount(mask) == width - Long.numberOfTrailingZeros(mask);
        if (!unbroken || !format.isInteger() || width > format.size() * Byte.SIZE) {
            throw GattException.invalid("It must be one run of bits within an integer type, written like 0x0ff0.");
        }
        return mask;
    }
}
