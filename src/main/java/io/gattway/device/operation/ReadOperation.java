package io.gattway.device.operation;

import io.gattway.codec.Codec;
import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.Interceptors;
import io.gattway.device.value.ValueCache;
import io.gattway.device.value.ValueCodec;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** Reads a value, or takes one that is fresh enough. */
final class ReadOperation implements Operation {

    private final Step.Read read;
    private final ValueCache values;
    private final ValueCodec codec;
    private final Interceptors interceptors;

    ReadOperation(Step.Read read, ValueCache values, ValueCodec codec, Interceptors interceptors) {
        this.read = read;
        this.values = values;
        this.codec = codec;
        this.interceptors = interceptors;
    }

    @Override
    public OperationKind kind() {
        return OperationKind.READ;
    }

    @Override
    public boolean needsSetup() {
        return !read.force();
    }

    @Override
    public Mono<Void> learn(Turn turn) {
        return read.format() == null ? codec.learnForDecoding(turn, turn.table().resolve(read.path())) : Mono.empty();
    }

    @Override
    public Mono<Result.Value> prepare(Turn turn) {
        Attribute.Valued attribute = turn.table().resolveValued(read.path());
        interceptors.checkRead(attribute);
        // A characteristic that only notifies still has a last known value.
        if (attribute instanceof Characteristic characteristic
                && !read.force()
                && recent(attribute).isEmpty()) {
            characteristic.require("reads", Property.READ);
        }
        return Mono.defer(() -> recent(attribute)
                        .or(() -> shared(turn, attribute))
                        .map(Mono::just)
                        .orElseGet(() -> fetch(turn, attribute)))
                .map(value -> interpret(attribute, value));
    }

    Optional<Result.Value> answerFromMemory(Attribute attribute) {
        return recent(attribute).map(value -> {
            var valued = (Attribute.Valued) attribute;
            interceptors.checkRead(valued);
            return interpret(valued, value);
        });
    }

    private Result.Value interpret(Attribute.Valued attribute, Result.Value value) {
        if (read.format() != null) {
            return value.withMeaning(Codec.decode(read.format(), value.hex()));
        }
        // The tail of a value does not have its layout.
        return read.offset() > 0 ? value : value.withMeaning(codec.decode(attribute, value.hex()));
    }

    private Optional<Result.Value> recent(Attribute attribute) {
        return read.maxAge() == null || read.offset() > 0
                ? Optional.empty()
                : values.noOlderThan(read.maxAge(), attribute);
    }

    private Optional<Result.Value> shared(Turn turn, Attribute attribute) {
        return read.offset() > 0 ? Optional.empty() : values.sharedWith(turn.ticket(), attribute);
    }

    private Mono<Result.Value> fetch(Turn turn, Attribute.Valued attribute) {
        long lastWaiting = turn.lastTicket();
        return turn.send(link -> link.read(attribute, read.offset()))
                .map(bytes -> read.offset() == 0
                        ? values.put(attribute, bytes, lastWaiting)
                        : new Result.Value(attribute.path(), turn.now(), bytes, null));
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return true;
    }
}
