package io.gattway.gatt;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The spellings that messages, settings and the API share. */
public final class Text {

    private static final int MAX_QUOTED = 80;
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,6})?)(ms|s|m|h)");

    private static final Map<Enum<?>, String> SPELLINGS = new ConcurrentHashMap<>();

    private Text() {}

    /** Quotes foreign text for a message: shortened, and with no character that could forge a log line. */
    public static String quote(String text) {
        return "'" + printable(shorten(text)) + "'";
    }

    public static String shorten(String text) {
        return text.codePointCount(0, text.length()) > MAX_QUOTED
                ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED)) + "..."
                : text;
    }

    public static String printable(String text) {
        var safe = new StringBuilder();
        text.codePoints().forEach(c -> safe.appendCodePoint(isPrintable(c) ? c : '?'));
        return safe.toString();
    }

    private static boolean isPrintable(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }

    /** {@code WRITE_WITHOUT_RESPONSE} becomes {@code write-without-response}. */
    public static String of(Enum<?> constant) {
        return SPELLINGS.computeIfAbsent(
                constant, unknown -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    public static <E extends Enum<E>> Optional<E> findConstant(Class<E> type, String text) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> of(constant).equalsIgnoreCase(text))
                .findFirst();
    }

    public static <E extends Enum<E>> E parseConstant(Class<E> type, String text) {
        return findConstant(type, text)
                .orElseThrow(() -> GattException.invalid(quote(text) + " is not one of "
                        + Arrays.stream(type.getEnumConstants()).map(Text::of).collect(Collectors.joining(", "))
                        + "."));
    }

    public static String of(Duration duration) {
        long millis = duration.toMillis();
        return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }

    public static Duration parseDuration(String text) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            throw GattException.invalid(quote(text) + " is not a duration. Write it like 500ms, 3s, 2m or 1h.");
        }
        long unitMillis = switch (parts.group(2)) {
            case "ms" -> 1;
            case "s" -> 1_000;
            case "m" -> 60_000;
            default -> 3_600_000;
        };
        return Duration.ofMillis(new BigDecimal(parts.group(1))
                .multiply(BigDecimal.valueOf(unitMillis))
                .longValue());
    }

    /** Reads a whole number, decimal or with 0x, that must lie between the bounds. */
    public static int parseInt(String text, int min, int max) {
        boolean hex = text.matches("0[xX]\\p{XDigit}{1,8}");
        if (hex || text.matches("-?\\d{1,10}")) {
            long number = hex ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
            if (number >= min && number <= max) {
                return (int) number;
            }
        }
        throw GattException.invalid(quote(text) + " is not a whole number from " + min + " to " + max + ".");
    }

    public static boolean parseBoolean(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw GattException.invalid(quote(text) + " is neither true nor false.");
        };
    }
}
