package io.gattway.mqtt.state;

import io.gattway.gatt.DeviceAddress;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Clears what the broker retains of devices that are no longer published, however long the broker is away. */
final class Removals implements Outbox.Source {

    private final Outbox outbox;
    private final Function<DeviceAddress, List<Message>> clearings;
    private final Consumer<DeviceAddress> onCleared;
    private final Set<DeviceAddress> owed = new LinkedHashSet<>();

    /** Those of the first device that is owed. */
    private final Deque<Message> unsent = new ArrayDeque<>();

    private @Nullable DeviceAddress current;
    private boolean isSending;

    /** {@code clearings} gives the messages that clear one device, and at least one. */
    Removals(Outbox outbox, Function<DeviceAddress, List<Message>> clearings, Consumer<DeviceAddress> onCleared) {
        this.outbox = outbox;
        this.clearings = clearings;
        this.onCleared = onCleared;
    }

    void add(DeviceAddress device) {
        owed.add(device);
        outbox.offer(this);
    }

    /** It is published again. */
    void cancel(DeviceAddress device) {
        owed.remove(device);
        if (device.equals(current)) {
            unsent.clear();
            current = null;
        }
    }

    Set<DeviceAddress> owed() {
        return owed;
    }

    @Override
    public Outbox.@Nullable Outgoing next() {
        if (isSending || owed.isEmpty()) {
            return null;
        }
        if (unsent.isEmpty()) {
            current = owed.iterator().next();
            unsent.addAll(clearings.apply(current));
        }
        isSending = true;
        return new Outbox.Outgoing(unsent.remove(), this::ended);
    }

    private void ended(Outbox.Fate fate) {
        isSending = false;
        if (fate == Outbox.Fate.INTERRUPTED) {
            unsent.clear();
        } else if (unsent.isEmpty() && current != null && owed.remove(current)) {
            onCleared.accept(current);
        }
        outbox.offer(this);
    }
}
