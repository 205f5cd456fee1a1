package io.gattway.codec.layout;

import io.gattway.codec.Subject;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** When a profile or a layout applies. */
public record Match(List<Condition> conditions) {

    public static final Match ALWAYS = new Match(List.of());

    /** One key of a {@code match}, with its line in the file, and the steps that it may take. */
    public record Condition(String key, int line, int steps, BiPredicate<Subject, PacketScope> test) {}

    /** For a match that does not look at a packet. */
    public boolean holds(Subject device) {
        return holds(device, Bytes.EMPTY);
    }

    public boolean holds(Subject device, Bytes packet) {
        return firstMiss(device, new PacketScope(packet)) == null;
    }

    public boolean has(String key) {
        return conditions.stream().anyMatch(condition -> condition.key().equals(key));
    }

    @Nullable
    Condition firstMiss(Subject device, PacketScope scope) {
        for (Condition condition : conditions) {
            scope.spend(condition.steps());
            if (!condition.test().test(device, scope)) {
                return condition;
            }
        }
        return null;
    }
}
