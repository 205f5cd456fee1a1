package io.gattway.radio.bluez.dbus;

import io.gattway.gatt.Bytes;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;

/** A typed view of a D-Bus dictionary as dbus-java or {@link ChangeSignals} decodes it. */
public record BusProperties(Map<?, ?> raw) {

    public static BusProperties of(@Nullable Object dictionary) {
        return new BusProperties(dictionary instanceof Map<?, ?> map ? map : Map.of());
    }

    public boolean has(String name) {
        return raw.containsKey(name);
    }

    public Optional<String> text(String name) {
        return value(name).map(BusProperties::textOf);
    }

    public Optional<Boolean> flag(String name) {
        return value(name).filter(Boolean.class::isInstance).map(Boolean.class::cast);
    }

    public Optional<Integer> number(String name) {
        return value(name).filter(Number.class::isInstance).map(number -> ((Number) number).intValue());
    }

    public Optional<Bytes> bytes(String name) {
        return value(name).map(BusProperties::bytesOf);
    }

    public List<String> texts(String name) {
        return textsOf(raw.get(name));
    }

    /** A dictionary of byte strings, with its keys as {@code printer} gives them. */
    public Map<String, Bytes> data(String name, Function<Object, String> printer) {
        if (!has(name)) {
            return Map.of();
        }
        Map<String, Bytes> data = new LinkedHashMap<>();
        of(unwrap(raw.get(name))).raw().forEach((key, bytes) -> data.put(printer.apply(key), bytesOf(unwrap(bytes))));
        // Most have one entry or none, and are kept for each device in range. Only larger ones have an order to lose.
        return data.size() > 1 ? data : Map.copyOf(data);
    }

    /** For a dictionary of dictionaries, such as objects by path or properties by interface. */
    public void forEachNested(BiConsumer<String, BusProperties> action) {
        raw.forEach((key, nested) -> action.accept(textOf(key), of(nested)));
    }

    private Optional<Object> value(String name) {
        return Optional.ofNullable(unwrap(raw.get(name)));
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        return value instanceof Variant<?> variant ? variant.getValue() : value;
    }

    public static String textOf(Object value) {
        return value instanceof DBusPath path ? path.getPath() : value.toString();
    }

    public static List<String> textsOf(@Nullable Object array) {
        Object items = unwrap(array);
        Collection<?> list = items instanceof Object[] plain
                ? Arrays.asList(plain)
                : items instanceof Collection<?> boxed ? boxed : List.of();
        return list.stream().map(BusProperties::textOf).toList();
    }

    /** dbus-java gives a byte array boxed or not, depending on where in the message it is. */
    public static Bytes bytesOf(@Nullable Object array) {
        if (array instanceof List<?> boxed) {
            byte[] bytes = new byte[boxed.size()];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (Byte) boxed.get(i);
            }
            return Bytes.of(bytes);
        }
        if (array instanceof byte[] bytes) {
            return Bytes.of(bytes);
        }
        throw new IllegalArgumentException("BlueZ sent no byte array where one belongs");
    }
}
