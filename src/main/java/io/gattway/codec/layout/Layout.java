package io.gattway.codec.layout;

import io.gattway.codec.Meaning;
import io.gattway.codec.Subject;
import io.gattway.codec.cipher.Encryption;
import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What one type of packet holds. */
public record Layout(
        Match match,
        @Nullable Model model,
        @Nullable Encryption encryption,
        List<Field> fields,
        List<Layout> layouts,
        @Nullable Records records) {

    public static Layout of(Field only) {
        return new Layout(Match.ALWAYS, null, null, List.of(only), List.of(), null);
    }

    /** For an attribute's value, which has no cipher. Empty if it does not apply. */
    public Optional<Meaning> decodeValue(Subject device, Bytes value, Consumer<Match.Condition> misses) {
        var decoding = new Decoding(device, new Keyring(), misses);
        return decode(new PacketScope(value), decoding) ? Optional.of(decoding.meaning()) : Optional.empty();
    }

    /** False if it does not apply to this packet. Nothing has then been found. */
    public boolean decode(PacketScope outer, Decoding decoding) {
        outer.spend(1);
        if (!decoding.passes(match, outer)) {
            return false;
        }
        if (model != null) {
            model.find(outer).ifPresent(decoding::identified);
        }
        if (encryption == null) {
            return decodeContent(outer, decoding) || model != null;
        }
        decoding.open(encryption, outer.packet()).ifPresent(plain -> decodeContent(outer.over(plain), decoding));
        return true;
    }

    /** False if it only chooses among layouts, and none applies. */
    private boolean decodeContent(PacketScope scope, Decoding decoding) {
        fields.forEach(field -> field.decode(scope, decoding));
        boolean chosen = decodeFirst(layouts, scope, decoding);
        if (records != null) {
            records.decode(scope, decoding);
        }
        return chosen || layouts.isEmpty() || !fields.isEmpty() || records != null;
    }

    static boolean decodeFirst(List<Layout> layouts, PacketScope scope, Decoding decoding) {
        for (Layout layout : layouts) {
            if (layout.decode(scope, decoding)) {
                return true;
            }
        }
        return false;
    }

    /** This one, and all within it. */
    public Stream<Layout> withInner() {
        Stream<Layout> inner =
                Stream.concat(layouts.stream(), records == null ? Stream.empty() : records.layouts().stream());
        return Stream.concat(Stream.of(this), inner.flatMap(Layout::withInner));
    }

    /** The fields that it can show. */
    public Stream<Field> shownFields() {
        return withInner().flatMap(layout -> layout.fields().stream()).filter(field -> !field.is(Field.Trait.HIDDEN));
    }

    /** Whether a value can be turned back into bytes. */
    public boolean isPlain() {
        return encryption == null
                && layouts.isEmpty()
                && records == null
                && !fields.isEmpty()
                && fields.stream().allMatch(Field::isPlain);
    }

    /** Takes an object with every field, since a write replaces them all. A lone field's value may stand bare. */
    public Bytes encode(Subject device, JsonNode value) {
        if (!isPlain()) {
            throw GattException.invalid("The profile can decode this value, and not encode it. Give hex, or a format.");
        }
        Bytes bytes = Encoder.value(fields, value);
        if (!match.holds(device, bytes)) {
            throw GattException.invalid(
                    "The fields alone do not make a value that the profile matches. Give hex, or set one field.");
        }
        return bytes;
    }
}
