package io.gattway.peripheral;

import static java.util.Objects.requireNonNullElse;

import io.gattway.devicefile.Behaviour;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** What one peripheral's attributes hold, and what its file makes them do by themselves. */
final class Values {

    private final Loop loop;
    private final BiConsumer<Characteristic, Bytes> notifier;
    private final Map<Integer, Bytes> changed = new HashMap<>();

    /** The characteristics that are subscribed to, each with its cycle. */
    private final Map<Characteristic, Disposable> subscribed = new HashMap<>();

    private Definition definition;

    Values(Loop loop, Definition definition, BiConsumer<Characteristic, Bytes> notifier) {
        this.loop = loop;
        this.definition = definition;
        this.notifier = notifier;
    }

    static void requireFit(Bytes value) {
        if (value.length() > Att.MAX_VALUE_LENGTH) {
            throw ErrorCode.VALUE_TOO_LONG
                    .because("An attribute holds at most 512 bytes, and this value has %d.".formatted(value.length()))
                    .with("limit", Att.MAX_VALUE_LENGTH);
        }
    }

    Definition definition() {
        return definition;
    }

    /** Starts afresh from a file that has the same attributes. */
    void reset(Definition next) {
        definition = next;
        changed.clear();
        subscribed.replaceAll((characteristic, cycle) -> {
            cycle.dispose();
            return startCycle(characteristic);
        });
    }

    Bytes of(Attribute attribute) {
        return changed.getOrDefault(
                attribute.handle(), definition.behaviourOf(attribute).value());
    }

    void store(Attribute attribute, Bytes value) {
        changed.put(attribute.handle(), value);
    }

    void storeAndNotify(Attribute attribute, Bytes value) {
        store(attribute, value);
        if (attribute instanceof Characteristic characteristic && characteristic.canNotify()) {
            notifier.accept(characteristic, value);
        }
    }

    /** Sends what the file gives as the answer to a write, if anything. */
    void answer(Attribute attribute, Bytes written) {
        Behaviour.Answer answer = definition.behaviourOf(attribute).answer();
        if (answer != null) {
            var source = (Characteristic) definition.table().at(answer.from()).orElseThrow();
            loop.after(answer.delay(), () -> notifier.accept(source, requireNonNullElse(answer.value(), written)));
        }
    }

    boolean isSubscribed(Characteristic characteristic) {
        return subscribed.containsKey(characteristic);
    }

    List<Characteristic> subscribed() {
        return definition.table().characteristics().stream()
                .filter(this::isSubscribed)
                .toList();
    }

    void setSubscribed(Characteristic characteristic, boolean on) {
        if (on) {
            subscribed.computeIfAbsent(characteristic, this::startCycle);
        } else {
            Optional.ofNullable(subscribed.remove(characteristic)).ifPresent(Disposable::dispose);
        }
    }

    private Disposable startCycle(Characteristic characteristic) {
        Behaviour.Cycle cycle = definition.behaviourOf(characteristic).cycle();
        return cycle == null
                ? Disposables.single()
                : loop.repeat(cycle.every(), round -> storeAndNotify(characteristic, cycle.valueAt(round)));
    }
}
