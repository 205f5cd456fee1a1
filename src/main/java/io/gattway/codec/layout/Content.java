package io.gattway.codec.layout;

import io.gattway.codec.Format;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What kind of thing a field is, and where. */
public sealed interface Content {

    /** Empty if it is not available. Throws {@link Undefined}, or fails with the reason why it is impossible. */
    Optional<Object> read(String name, PacketScope scope);

    /** The scope's packet with a caller's value in it. */
    Bytes write(String name, PacketScope scope, JsonNode value);

    /** Whether a value can be turned back into bytes at a known place. */
    boolean isPlain();

    /** Absent for a text. */
    default @Nullable Conversion conversion() {
        return null;
    }

    /**
     * A number, or what a number stands for.
     *
     * @param cell absent if it has no bytes of its own
     */
    record Scalar(@Nullable Cell cell, Conversion conversion) implements Content {

        @Override
        public Optional<Object> read(String name, PacketScope scope) {
            Optional<Conversion.Value> value = cell == null
                    ? Optional.of(conversion.decode(null, scope))
                    : cell.read(scope, 0).map(raw -> conversion.decode(raw, scope));
            value.ifPresent(found -> scope.define(name, found.number()));
            return value.map(Conversion.Value::shown);
        }

        @Override
        public Bytes write(String name, PacketScope scope, JsonNode value) {
            BigDecimal number = conversion.accept(value);
            scope.define(name, number);
            return cell == null ? scope.packet() : cell.write(scope, conversion.unscaled(number, cell.format()));
        }

        /** The scope's packet with the result of the formula in it. */
        Bytes compute(String name, PacketScope scope) {
            BigDecimal number = conversion.decode(null, scope).number();
            scope.define(name, number);
            return cell == null ? scope.packet() : cell.write(scope, conversion.unscaled(number, cell.format()));
        }

        @Override
        public boolean isPlain() {
            return cell != null && conversion.formula() == null && isFixed(cell.offset());
        }
    }

    /**
     * Numbers in a row.
     *
     * @param count absent for as many as there are
     */
    record Series(
            Cell cell, Conversion conversion, @Nullable Expression count) implements Content {

        /** What is read of one that the packet's end cuts off. */
        record CutOff(List<@Nullable Object> items) {}

        @Override
        public Optional<Object> read(String name, PacketScope scope) {
            List<@Nullable Object> items = new ArrayList<>();
            int size = cell.format().size();
            int bytes = scope.packet().length() - scope.indexOf(cell.offset().evaluateWhole(scope));
            int wanted = count == null ? (bytes + size - 1) / size : count.evaluateWhole(scope);
            for (int i = 0; i < Math.min(wanted, bytes / size); i++) {
                scope.spend(1);
                items.add(cell.read(scope, i)
                        .map(raw -> conversion.decode(raw, scope).shown())
                        .orElse(null));
            }
            List<@Nullable Object> whole = Collections.unmodifiableList(items);
            return Optional.of(wanted > items.size() ? new CutOff(whole) : whole);
        }

        @Override
        public Bytes write(String name, PacketScope scope, JsonNode value) {
            throw GattException.invalid("A list cannot be written.");
        }

        @Override
        public boolean isPlain() {
            return false;
        }
    }

    /**
     * Text, JSON or hex.
     *
     * @param format absent for hex
     * @param size absent if it runs to the end
     */
    record Textual(
            Expression offset,
            @Nullable Format format,
            @Nullable Expression size) implements Content {

        @Override
        public Optional<Object> read(String name, PacketScope scope) {
            int start = scope.indexOf(offset.evaluateWhole(scope));
            Bytes bytes =
                    scope.bytesAt(start, size == null ? scope.packet().length() - start : size.evaluateWhole(scope));
            scope.spend(bytes.length());
            try {
                return format == null ? Optional.of(bytes.toString()) : format.decode(bytes);
            } catch (GattException e) {
                throw GattException.invalid(format == Format.Textual.JSON ? "it is not JSON" : "it is not UTF-8");
            }
        }

        @Override
        public Bytes write(String name, PacketScope scope, JsonNode value) {
            if (format == null && !value.isString()) {
                throw GattException.invalid("It must be a string of hex.");
            }
            Bytes bytes = format == null ? Bytes.parseHex(value.asString()) : format.encode(value);
            int room = size == null ? bytes.length() : size.evaluateWhole(scope);
            if (bytes.length() > room || (format == null && bytes.length() < room)) {
                throw GattException.invalid("It has %d bytes, and the field has %d.".formatted(bytes.length(), room));
            }
            return Splice.into(scope.packet(), Splice.startOf(offset, scope), Splice.padded(bytes, room));
        }

        @Override
        public boolean isPlain() {
            return isFixed(offset) && (size == null || size.isConstant());
        }
    }

    private static boolean isFixed(Expression offset) {
        return offset.isConstant() && offset.evaluateWhole(new PacketScope(Bytes.EMPTY)) >= 0;
    }
}
