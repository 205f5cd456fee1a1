package io.gattway.codec.layout;

import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One named value within a packet. */
public record Field(
        String name,
        Content content,
        @Nullable String unit,
        @Nullable Expression when,
        Set<Trait> traits) {

    public enum Trait {
        HIDDEN,
        EVENT,
        WRITABLE
    }

    /** What JSON shows it as. */
    public enum Type {
        NUMBER,
        BOOLEAN,
        TEXT,
        LIST
    }

    public Type type() {
        if (!(content instanceof Content.Scalar scalar)) {
            return content instanceof Content.Series ? Type.LIST : Type.TEXT;
        }
        List<Object> choices = scalar.conversion().choices();
        if (scalar.conversion().isFlag() || choices.stream().anyMatch(Boolean.class::isInstance)) {
            return Type.BOOLEAN;
        }
        return choices.stream().anyMatch(String.class::isInstance) ? Type.TEXT : Type.NUMBER;
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isPlain() {
        return when == null && !is(Trait.HIDDEN) && content.isPlain();
    }

    /** Absent for a text. */
    public @Nullable Conversion conversion() {
        return content.conversion();
    }

    /** Whether a formula gives its value, and not a caller. */
    public boolean isComputed() {
        Conversion conversion = conversion();
        return conversion != null && conversion.formula() != null;
    }

    void decode(PacketScope scope, Decoding decoding) {
        scope.spend(1);
        String shownAs = name;
        try {
            if (when != null && !applies(when, scope, decoding)) {
                return;
            }
            shownAs = is(Trait.HIDDEN) ? name : decoding.claim(this);
            Object value = read(scope);
            if (value instanceof Content.Series.CutOff cut) {
                decoding.findings().leftOut("The end of " + shownAs, "the data ends before it does");
                value = cut.items().isEmpty() ? null : cut.items();
            }
            if (value != null && !is(Trait.HIDDEN)) {
                decoding.findings().put(shownAs, value);
            }
        } catch (Undefined e) {
            decoding.undefined(shownAs, e);
        } catch (GattException e) {
            // Running out of steps is no fault of this field, and ends the decoding.
            scope.spend(0);
            decoding.findings().leftOut(shownAs, e.detail());
        }
    }

    private @Nullable Object read(PacketScope scope) {
        Object value = null;
        try {
            value = content.read(name, scope).orElse(null);
            return value;
        } finally {
            if (value == null) {
                scope.undefine(name);
            }
        }
    }

    private boolean applies(Expression condition, PacketScope scope, Decoding decoding) {
        if (!is(Trait.HIDDEN)) {
            // This counts only if no value comes, for whatever reason.
            decoding.findings().expect(name);
        }
        return condition.evaluate(scope).signum() != 0;
    }

    /** The scope's packet with a caller's value in it. */
    Bytes write(PacketScope scope, JsonNode value) {
        try {
            return content.write(name, scope, value);
        } catch (Undefined e) {
            throw GattException.invalid("The profile gives it no place in the packet.");
        }
    }
}
