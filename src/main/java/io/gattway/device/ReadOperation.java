package io.gattway.device;

import io.gattway.codec.Codec;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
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
    public Mono<Void> learn(Turn turn) {
        return read.format() == null
                ? device.interpreter().learnForDecoding(turn, turn.table().resolve(read.path()))
                : Mono.empty();
    }

    @Override
    public Mono<Result.Value> prepare(Turn turn) {
        Attribute.Valued attribute = turn.table().resolveValued(read.path());
        device.interpreter().intercept(OperationKind.READ, attribute, Bytes.EMPTY);
        // A characteristic that only notifies still has a last known value.
        if (attribute instanceof Characteristic characteristic
                && recent(attribute).isEmpty()) {
            characteristic.require("reads", Property.READ);
        }
        return Mono.defer(() -> recent(attribute)
                        .or(() -> shared(turn, attribute))
                        .map(Mono::just)
                        .orElseGet(() -> fetch(turn, attribute)))
                .map(value -> interpret(attribute, value));
    }

    /** The answer that needs no link, if {@code maxAge} allows one. */
    Optional<Result.Value> answerFromMemory(Attribute attribute) {
        return recent(attribute).map(value -> {
            var valued = (Attribute.Valued) attribute;
            device.interpreter().intercept(OperationKind.READ, valued, Bytes.EMPTY);
            return interpret(valued, value);
        });
    }

    private Result.Value interpret(Attribute.Valued attribute, Result.Value value) {
        if (read.format() != null) {
            return value.withMeaning(Codec.decode(read.format(), value.hex()));
        }
        // The tail of a value does not have its layout.
        return read.offset() > 0
                ? value
                : value.withMeaning(device.interpreter().decode(attribute, value.hex()));
    }

    private Optional<Result.Value> recent(Attribute attribute) {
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
