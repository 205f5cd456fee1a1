package io.gattway.device.operation;

import io.gattway.codec.Numbers;
import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.PlainText;
import io.gattway.codec.field.ProfileFields;
import io.gattway.codec.layout.Command;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Reply;
import io.gattway.codec.layout.Setter;
import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.ValueCache;
import io.gattway.device.value.ValueCodec;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Property;
import io.gattway.gatt.Selector;
import io.gattway.gatt.WriteMode;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Sets a field or sends a command by its name. The name is looked up late, as a profile may match by the table. */
final class ProfileOperation implements Operation {

    private final Step.Named step;
    private final Loop loop;
    private final ValueCodec codec;
    private final ValueCache values;
    private final Function<Step, Operation> operations;
    private final Operations.SetListener sets;

    /** The write or exchange that it has turned out to be. */
    private @Nullable Operation sending;

    ProfileOperation(
            Step.Named step,
            Loop loop,
            ValueCodec codec,
            ValueCache values,
            Function<Step, Operation> operations,
            Operations.SetListener sets) {
        this.loop = loop;
        this.sets = sets;
        this.step = step;
        this.codec = codec;
        this.values = values;
        this.operations = operations;
    }

    @Override
    public OperationKind kind() {
        return sending == null ? OperationKind.WRITE : sending.kind();
    }

    @Override
    public boolean needsSetup() {
        return !step.force();
    }

    @Override
    public Mono<? extends Result> prepare(Turn turn) {
        sending = null;
        if (step instanceof Step.Command call) {
            Command command = codec.commandNamed(call.name());
            return send(turn, command, about("arguments", () -> command.encode(call.arguments())));
        }
        var set = (Step.SetField) step;
        Setter setter = codec.setterOf(set.field());
        JsonNode value = set.isPlainText()
                ? PlainText.valueOf(
                        ProfileFields.writable(setter.field()), set.value().asString())
                : set.value();
        Mono<? extends Result> work = set(turn, setter, value);
        return Mono.defer(() -> {
            long start = loop.ticks();
            return work.doOnNext(done -> announce(setter.field(), value, loop.since(start)));
        });
    }

    /** Free text is left out, as it may be a password. */
    private void announce(Field field, JsonNode value, Duration took) {
        FieldInfo info = ProfileFields.writable(field);
        if (value.isBoolean()) {
            sets.fieldSet(info, value.asBoolean(), took);
        } else if (value.isNumber() && info.type() == Field.Type.NUMBER) {
            sets.fieldSet(info, Numbers.plain(Numbers.of(value)), took);
        } else if (value.isString() && !info.choices().isEmpty()) {
            sets.fieldSet(info, value.asString(), took);
        }
    }

    private Mono<? extends Result> set(Turn turn, Setter setter, JsonNode value) {
        Bytes alone = about("value", () -> setter.encode(value));
        if (setter instanceof Setter.ByCommand byCommand) {
            return send(turn, byCommand.command(), alone);
        }
        var field = (Setter.InValue) setter;
        Characteristic characteristic = turn.table().resolveCharacteristic(pathOf(field.characteristic()));
        // Even a lone field may be the start of a longer value, so whatever can be read is.
        boolean readsFirst = field.isNumber() && (characteristic.has(Property.READ) || field.sharesValue());
        return readsFirst
                ? change(turn, characteristic, field, value)
                : send(turn, write(field.characteristic(), alone, null));
    }

    private Mono<? extends Result> change(
            Turn turn, Characteristic characteristic, Setter.InValue field, JsonNode value) {
        if (!step.force()) {
            characteristic.require(
                    "reads, so its other fields cannot be kept; write them all as one value", Property.READ);
            characteristic.require("writes", Property.WRITE, Property.WRITE_WITHOUT_RESPONSE);
        }
        var read = new Step.Read(pathOf(field.characteristic()), 0, null, null, step.force());
        return Mono.fromRunnable(values::stopSharing)
                .then(operations.apply(read).prepare(turn).cast(Result.Value.class))
                .map(Result.Value::hex)
                // Some devices claim reads that they refuse.
                .onErrorReturn(failure -> !field.sharesValue() && ValueCodec.isRefusal(failure), Bytes.EMPTY)
                .map(current -> field.within(codec.subject(), current, value))
                .flatMap(changed -> send(turn, write(field.characteristic(), changed, null)));
    }

    private Mono<? extends Result> send(Turn turn, Command command, Bytes bytes) {
        Step.Write write = write(command.characteristic(), bytes, command.mode());
        Reply reply = command.reply();
        return send(
                turn,
                reply == null
                        ? write
                        : new Step.Exchange(
                                write, new Step.ReplySource.At(pathOf(reply.from())), new Step.Until.Described(reply)));
    }

    private Mono<? extends Result> send(Turn turn, Step plain) {
        sending = operations.apply(plain);
        return sending.prepare(turn);
    }

    private Step.Write write(Selector characteristic, Bytes bytes, @Nullable WriteMode mode) {
        return new Step.Write(pathOf(characteristic), bytes, mode, 0, false, null, null, step.force());
    }

    private static AttributePath pathOf(Selector characteristic) {
        return new AttributePath(null, characteristic, null);
    }

    private static Bytes about(String field, Supplier<Bytes> encoder) {
        try {
            return encoder.get();
        } catch (GattException e) {
            throw e.at(field);
        }
    }

    @Override
    public GattException explain(GattException failure) {
        return sending == null ? failure.with(Outcome.NOT_SENT) : sending.explain(failure);
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return sending == null || sending.canRepeatAfter(failure);
    }
}
