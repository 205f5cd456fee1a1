package io.gattway.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** How one value is laid out in bytes. A value that does not fit is refused, never cut. */
public sealed interface Format permits NumberFormat, Format.Textual {

    /** Empty where the bytes say "not available". */
    Optional<Object> decode(Bytes bytes);

    Bytes encode(JsonNode value);

    /** Formats of any length. */
    enum Textual implements Format {
        UTF8,
        JSON;

        @Override
        public Optional<Object> decode(Bytes bytes) {
            try {
                // Devices often pad their strings with zeros.
                String text = UTF_8.newDecoder()
                        .decode(ByteBuffer.wrap(bytes.toArray()))
                        .toString()
                        .replaceFirst("\0+$", "");
                return Optional.of(this == UTF8 ? text : parseJson(text));
            } catch (CharacterCodingException e) {
                throw GattException.invalid("The value is not UTF-8.");
            }
        }

        private static JsonNode parseJson(String text) {
            JsonNode json = Json.read(text.getBytes(UTF_8));
            if (json.isMissingNode()) {
                throw GattException.invalid("The value is empty, which is not JSON.");
            }
            return json;
        }

        @Override
        public Bytes encode(JsonNode value) {
            if (this == UTF8 && !value.isString()) {
                throw GattException.invalid("It must be a string.");
            }
            return this == UTF8 ? Bytes.ofText(value.asString()) : Bytes.of(Json.write(value));
        }
    }

    /** Reads a name such as {@code uint16le}, {@code i8}, {@code float32be}, {@code sfloat}, {@code utf8} or {@code json}. */
    static Format parse(String name) {
        String plain = name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
        return switch (plain) {
            case "utf8" -> Textual.UTF8;
            case "json" -> Textual.JSON;
            default ->
                NumberFormat.named(plain)
                        .orElseThrow(() -> GattException.invalid(Text.quote(name)
                                + " is not a format. There are uint8 to uint64, int8 to int64, float32 and float64, each with le (the default) or be after it;"
                                + " sfloat and medfloat32 of IEEE 11073; utf8; and json."));
        };
    }
}
