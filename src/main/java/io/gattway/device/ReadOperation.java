package io.gattway.device;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** Reads a value, or takes one that is fresh enough. */
final class ReadOperation implements Operation {

    private final Step.Read read;
    private final Device device;

    ReadOperation(Step.Read read, Device device) {
        this.read = read;
        this.device = device;
    }

    @Override
    public OperationKind kind() {
        return OperationKind.READ;
    }

    @Override
    public Mono<Result.Value> prepare(Turn turn) {
        Attribute.Valued attribute = turn.table().resolveValued(read.path());
        // A characteristic that only notifies still has a last known value.
        if (attribute instanceof Characteristic characteristic
                && recent(attribute).isEmpty()) {
            characteristic.require("reads", Property.READ);
        }
        return Mono.defer(() -> recent(attribute)
                .or(() -> shared(turn, attribute))
                .map(Mono::just)
                .orElseGet(() -> fetch(turn, attribute)));
    }

    /** The last known value, if {@code maxAge} allows it. */
    Optional<Result.Value> recent(Attribute attribute) {
        return read.maxAge() == null || read.offset() > 0
                ? Optional.empty()
                : device.values().noOlderThan(read.maxAge(), attribute);
    }

    private Optional<Result.Value> shared(Turn turn, Attribute attribute) {
        return read.offset() > 0 ? Optional.empty() : device.values().sharedWith(turn.ticket(), attribute);
    }

    private Mono<Result.Value> fetch(Turn turn, Attribute.Valued attribute) {
        long lastWaiting = device.queue().lastTicket();
        return turn.send(link -> link.read(attribute, read.offset()))
                .map(bytes -> read.offset() == 0
                        ? device.values().put(attribute, bytes, lastWaiting)
                        : new Result.Value(
                                attribute.path(), device.context().loop().now(), bytes, null));
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return true;
    }
}
