package io.gattway.radio.sim.update;

import io.gattway.gatt.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.dataformat.cbor.CBORMapper;

/** The CBOR map of a request. As in Zephyr, an unknown key is skipped and a value of the wrong type is refused. */
record SmpBody(Map<?, ?> values) {

    private static final CBORMapper CBOR = new CBORMapper();

    static SmpBody decode(Bytes payload) {
        try {
            if (CBOR.readValue(payload.toArray(), Object.class) instanceof Map<?, ?> values) {
                return new SmpBody(values);
            }
            throw SmpError.INVALID.refusal();
        } catch (JacksonException e) {
            throw SmpError.INVALID.refusal();
        }
    }

    /** With maps and lists of indefinite length, as Zephyr writes them. */
    static Bytes encode(Map<String, ?> reply) {
        var out = new ByteArrayOutputStream();
        try (JsonGenerator cbor = CBOR.createGenerator(out)) {
            write(cbor, reply);
        }
        return Bytes.of(out.toByteArray());
    }

    private static void write(JsonGenerator cbor, Object value) {
        if (value instanceof Map<?, ?> map) {
            cbor.writeStartObject();
            // The order of Map.of differs between runs, and seeded tests must not.
            map.entrySet().stream()
                    .sorted(Map.Entry.comparingByKey((a, b) -> a.toString().compareTo(b.toString())))
                    .forEach(entry -> write(cbor.writeName(entry.getKey().toString()), entry.getValue()));
            cbor.writeEndObject();
        } else if (value instanceof List<?> list) {
            cbor.writeStartArray();
            list.forEach(item -> write(cbor, item));
            cbor.writeEndArray();
        } else {
            cbor.writePOJO(value instanceof Bytes bytes ? bytes.toArray() : value);
        }
    }

    Optional<Integer> number(String key) {
        Optional<Integer> number = get(key, Integer.class);
        if (number.orElse(0) < 0) {
            throw SmpError.INVALID.refusal();
        }
        return number;
    }

    Bytes bytes(String key) {
        return get(key, byte[].class).map(Bytes::of).orElse(Bytes.EMPTY);
    }

    boolean flag(String key) {
        return get(key, Boolean.class).orElse(false);
    }

    Optional<String> text(String key) {
        return get(key, String.class);
    }

    private <T> Optional<T> get(String key, Class<T> type) {
        if (values.containsKey(key) && !type.isInstance(values.get(key))) {
            throw SmpError.INVALID.refusal();
        }
        return Optional.ofNullable(values.get(key)).map(type::cast);
    }
}
