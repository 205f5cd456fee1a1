package io.gattway.codec.layout;

import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Turns a caller's JSON into the bytes of some fields. */
final class Encoder {

    private Encoder() {}

    /** Fields may overlap, for two views of the same bits. They must then agree. */
    static Bytes value(List<Field> fields, JsonNode value) {
        Map<String, JsonNode> given = byName(fields, value);
        Bytes whole = over(Bytes.EMPTY, fields, given);
        for (Field field : fields) {
            Bytes alone = over(Bytes.EMPTY, List.of(field), given);
            if (!readsAlike(field, whole, alone)) {
                throw GattException.invalid(
                        field.name() + " shares its bytes with another field, which says otherwise.");
            }
        }
        return whole;
    }

    private static boolean readsAlike(Field field, Bytes whole, Bytes alone) {
        Optional<Object> meant = field.content().read(field.name(), new PacketScope(alone));
        try {
            return meant.equals(field.content().read(field.name(), new PacketScope(whole)));
        } catch (GattException impossible) {
            return false;
        }
    }

    /** Takes an object with exactly these fields. A lone field's value may stand bare. */
    static Map<String, JsonNode> byName(List<Field> fields, JsonNode value) {
        List<String> names = fields.stream().map(Field::name).toList();
        if (names.size() == 1
                && !value.has(names.get(0))
                && !(value.isObject() && fields.get(0).conversion() != null)) {
            return Map.of(names.get(0), value);
        }
        if (!value.isObject() || !Set.copyOf(value.propertyNames()).equals(Set.copyOf(names))) {
            throw GattException.invalid(
                    names.isEmpty()
                            ? "It takes no arguments."
                            : "It must be an object with exactly the fields " + String.join(", ", names) + ".");
        }
        return names.stream().collect(Collectors.toMap(Function.identity(), value::get));
    }

    /** Writes the fields over the bytes, in their order. One that is not given is computed. */
    static Bytes over(Bytes start, List<Field> fields, Map<String, JsonNode> given) {
        var scope = new PacketScope(start);
        for (Field field : fields) {
            try {
                JsonNode value = given.get(field.name());
                scope = scope.then(value == null ? compute(field, scope) : field.write(scope, value));
            } catch (GattException e) {
                throw fields.size() == 1 ? e : e.at(field.name());
            }
        }
        return scope.packet();
    }

    private static Bytes compute(Field field, PacketScope scope) {
        try {
            return ((Content.Scalar) field.content()).compute(field.name(), scope);
        } catch (Undefined e) {
            throw GattException.invalid("Its expression has no result.");
        }
    }
}
