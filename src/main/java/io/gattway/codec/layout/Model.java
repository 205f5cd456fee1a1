package io.gattway.codec.layout;

import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How a layout names the device's model. */
public sealed interface Model {

    Optional<String> find(PacketScope scope);

    /** All that it can give. */
    Collection<String> all();

    record Named(String name) implements Model {

        @Override
        public Optional<String> find(PacketScope scope) {
            return Optional.of(name);
        }

        @Override
        public Collection<String> all() {
            return List.of(name);
        }
    }

    /** The keys have no trailing zeros. */
    record LookedUp(Expression by, Map<BigDecimal, String> names) implements Model {

        @Override
        public Optional<String> find(PacketScope scope) {
            try {
                return Optional.ofNullable(names.get(by.evaluate(scope).stripTrailingZeros()));
            } catch (Undefined e) {
                return Optional.empty();
            }
        }

        @Override
        public Collection<String> all() {
            return names.values();
        }
    }
}
