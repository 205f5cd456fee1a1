package io.gattway;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.unit.DataSize;

/**
 * Binds the settings, and refuses what Spring would pass over or misread. Spring's own reports are
 * not used, since they print the value of a misspelt key, and that may be a secret.
 */
final class SettingsCheck {

    private static final String ROOT = "gattway";
    private static final Pattern OURS = Pattern.compile("(?i)gattway[._].*");
    private static final Pattern INDEX = Pattern.compile("\\[\\d+]|\\.\\d+(?=\\.|$)");
    private static final Pattern NO_LETTER = Pattern.compile("[^a-z]");
    private static final Pattern GUARD = Pattern.compile("(.*\\.)?(tokens(\\[])?\\.secret(file)?|jwt\\.issuer)");
    private static final Pattern HOLDS_SECRETS =
            Pattern.compile("(?is)(gattway\\.(?:tokens|devices|mqtt|fleet)(?:\\[\\d+])?)[.\\[].*");
    /** The fields of a step are for the parser of steps to check. */
    private static final Pattern WITHIN_A_STEP =
            Pattern.compile("(?s)gattway\\.devices\\[]\\.(setup|watch\\[]\\.steps)\\[][.\\[].+");

    private static final int MAX_SHOWN_DISTANCE = 4;
    private static final Pattern MAY_BE_ZERO =
            Pattern.compile(".*(linger|grace|idle-timeout|forget-after|max-per-adapter|max-links)");

    private static final Duration MAX_DURATION = Duration.ofDays(7);
    private static final int MAX_NUMBER = 1_000_000;
    private static final DataSize MAX_SIZE = DataSize.ofGigabytes(1);

    /** Every key, with {@code []} for an index, and its type. */
    static final Map<String, Class<?>> KEYS = keysOf(ROOT, Settings.class);

    private static final Map<String, Class<?>> TYPES =
            KEYS.entrySet().stream().collect(Collectors.toMap(key -> relaxed(key.getKey()), Map.Entry::getValue));

    private SettingsCheck() {}

    static Settings bind(ConfigurableEnvironment environment) {
        for (PropertySource<?> source : environment.getPropertySources()) {
            if (source instanceof EnumerablePropertySource<?> listed) {
                Arrays.stream(listed.getPropertyNames())
                        .filter(SettingsCheck::isOurs)
                        .forEach(name -> checkKey(name, listed));
            }
        }
        Binder binder = Binder.get(environment);
        try {
            KEYS.keySet().stream().filter(key -> !key.contains("[")).forEach(key -> checkRange(binder, key));
            return binder.bindOrCreate(ROOT, Settings.class);
        } catch (BindException e) {
            throw GattException.invalid(e.getName() + ": " + explain(e));
        }
    }

    static boolean isOurs(String key) {
        return OURS.matcher(key).matches();
    }

    static boolean isNumber(String key) {
        return typeOf(key) == int.class || typeOf(key) == DataSize.class;
    }

    /**
     * Whether it is one of our settings at the top level, or one that guards access anywhere but in its place.
     * If the setting is among the others too, this one feeds it through a placeholder or an anchor.
     */
    static boolean isMisplaced(String key, Collection<String> others) {
        if (isOurs(key)) {
            return false;
        }
        String name = relaxed(key);
        Matcher guard = GUARD.matcher(name);
        String meant = ROOT + "." + (guard.matches() ? guard.group(2).replace("tokens.", "tokens[].") : name);
        return typeOf(meant) != null
                && others.stream().map(SettingsCheck::relaxed).noneMatch(meant::equals);
    }

    private static @Nullable Class<?> typeOf(String key) {
        return TYPES.get(relaxed(key).replaceAll("\\[]$", ""));
    }

    private static String explain(BindException failure) {
        Object[] constants = failure.getTarget().getType().toClass().getEnumConstants();
        return constants == null
                ? String.valueOf(
                        NestedExceptionUtils.getMostSpecificCause(failure).getMessage())
                : "It must be one of "
                        + Arrays.stream(constants)
                                .map(constant -> Text.of((Enum<?>) constant))
                                .toList() + (isAscii(failure) ? "." : ", typed in plain ASCII letters.");
    }

    /** A full-width letter or a no-break space makes a value look just like the right one. */
    private static boolean isAscii(BindException failure) {
        var given = failure.getProperty();
        return given == null || String.valueOf(given.getValue()).matches("\\p{ASCII}*");
    }

    private static void checkKey(String name, PropertySource<?> source) {
        boolean isVariable = source instanceof SystemEnvironmentPropertySource;
        if (WITHIN_A_STEP
                .matcher(relaxed(isVariable ? name.replace('_', '.') : name))
                .matches()) {
            return;
        }
        UnaryOperator<String> plain = isVariable ? SettingsCheck::letters : SettingsCheck::relaxed;
        String given = plain.apply(name);
        String nearest = KEYS.keySet().stream()
                .filter(key -> plain.apply(key).equals(given))
                .findFirst()
                .orElseGet(() -> Collections.min(
                        KEYS.keySet(), Comparator.comparingInt(key -> distance(plain.apply(key), given))));
        int distance = distance(plain.apply(nearest), given);
        String value = String.valueOf(source.getProperty(name));
        Class<?> type = KEYS.get(nearest);

        // With no space after a colon, or no key at all, YAML takes a secret for a key.
        if (!isVariable
                && distance > MAX_SHOWN_DISTANCE
                && HOLDS_SECRETS.matcher(name).lookingAt()) {
            throw GattException.invalid(
                    "%s has a key that is not a setting. It is not shown, as it may be a secret: check that each key has a colon and a space after it."
                            .formatted(HOLDS_SECRETS.matcher(name).replaceFirst("$1")));
        }
        if (distance > 0 && (!isVariable || (distance <= typoDistance(name) && !name.equals("GATTWAY_TOKEN")))) {
            throw GattException.invalid("%s is not a setting. The nearest is %s.".formatted(Text.quote(name), nearest));
        }
        if (distance == 0 && type == Duration.class && value.matches("0*[1-9]\\d*")) {
            throw GattException.invalid(name + " needs a unit, as in 500ms, 30s or 2m.");
        }
        if (distance == 0 && type == Record.class && !value.isEmpty()) {
            throw GattException.invalid(name + " takes no value of its own, only the settings under it.");
        }
    }

    /** Other programs' variables may start as ours do, so only a near miss counts as a typo: one letter in four, and two at most. */
    private static int typoDistance(String variable) {
        return Math.min(2, (letters(variable).length() - ROOT.length()) / 4);
    }

    private static void checkRange(Binder binder, String key) {
        int least = MAY_BE_ZERO.matcher(key).matches() ? 0 : 1;
        Class<?> type = KEYS.get(key);
        if (type == Duration.class) {
            binder.bind(key, Duration.class)
                    .ifBound(time ->
                            requireWithin(key, time.toMillis(), least, MAX_DURATION.toMillis(), least + "ms to 7d"));
        } else if (type == int.class) {
            binder.bind(key, Integer.class)
                    .ifBound(number -> requireWithin(key, number, least, MAX_NUMBER, least + " to " + MAX_NUMBER));
        } else if (type == DataSize.class) {
            binder.bind(key, DataSize.class)
                    .ifBound(size -> requireWithin(key, size.toKilobytes(), 1, MAX_SIZE.toKilobytes(), "1KB to 1GB"));
        }
    }

    private static void requireWithin(String key, long value, long min, long max, String range) {
        if (value < min || value > max) {
            throw GattException.invalid(key + " must be from " + range + ".");
        }
    }

    private static Map<String, Class<?>> keysOf(String key, Type type) {
        Map<String, Class<?>> keys = new LinkedHashMap<>();
        if (type instanceof ParameterizedType map && map.getRawType() == Map.class) {
            keys.put(key, Record.class);
        } else if (type instanceof ParameterizedType list) {
            Type item = list.getActualTypeArguments()[0];
            keys.put(key, item == String.class ? List.class : Record.class);
            keys.putAll(keysOf(key + "[]", item));
        } else if (type instanceof Class<?> group && group.isRecord()) {
            keys.put(key, Record.class);
            for (RecordComponent part : group.getRecordComponents()) {
                keys.putAll(keysOf(
                        key + "." + part.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT),
                        part.getGenericType()));
            }
        } else {
            keys.put(key, (Class<?>) type);
        }
        return keys;
    }

    /** The spellings that Spring takes as the same key. */
    private static String relaxed(String name) {
        return INDEX.matcher(name.toLowerCase(Locale.ROOT))
                .replaceAll("[]")
                .replace("-", "")
                .replace("_", "");
    }

    private static String letters(String name) {
        return NO_LETTER.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** The Levenshtein distance. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
