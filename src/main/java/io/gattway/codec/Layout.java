package io.gattway.codec;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** The fields of one value. */
record Layout(List<Field> fields) {

    Map<String, Object> decode(Bytes value) {
        Map<String, Object> decoded = new LinkedHashMap<>();
        fields.forEach(field -> field.decode(value).ifPresent(found -> decoded.put(field.name(), found)));
        return decoded;
    }

    /** Takes an object with every field, since a write replaces them all. A lone field's value may stand bare. */
    Bytes encode(JsonNode value) {
        boolean bare = fields.size() == 1 && !value.has(fields.get(0).name());
        List<String> names = fields.stream().map(Field::name).toList();
        if (!bare && !Set.copyOf(value.propertyNames()).equals(Set.copyOf(names))) {
            throw GattException.invalid(
                    "It must be an object with exactly the fields " + String.join(", ", names) + ".");
        }
        // Each field alone, at its offset.
        Map<Field, Bytes> parts = new LinkedHashMap<>();
        fields.forEach(field -> parts.put(
                field,
                Bytes.of(new byte[field.offset()]).concat(encode(field, bare ? value : value.get(field.name())))));
        Bytes whole = overlay(parts.values());
        // Fields may overlap, for two views of the same bits. They must then agree.
        parts.forEach((field, alone) -> {
            if (!field.decode(whole).equals(field.decode(alone))) {
                throw GattException.invalid(
                        field.name() + " shares its bytes with another field, which says otherwise.");
            }
        });
        return whole;
    }

    private static Bytes overlay(Collection<Bytes> parts) {
        byte[] whole = new byte[parts.stream().mapToInt(Bytes::length).max().orElse(0)];
        for (Bytes part : parts) {
            byte[] bytes = part.toArray();
            for (int i = 0; i < bytes.length; i++) {
                whole[i] |= bytes[i];
            }
        }
        return Bytes.of(whole);
    }

    Map<String, String> units() {
        Map<String, String> units = new LinkedHashMap<>();
        fields.forEach(field -> Optional.ofNullable(field.unit()).ifPresent(unit -> units.put(field.name(), unit)));
        return units;
    }

    private Bytes encode(Field field, JsonNode value) {
        try {
            return field.encode(value);
        } catch (GattException e) {
            throw fields.size() == 1 ? e : e.at(field.name());
        }
    }
}
