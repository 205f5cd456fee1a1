package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.gattway.events.Payload;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes a value, whole or as a series of chunks. */
final class WriteOperation implements Operation {

    private static final Duration PROGRESS_INTERVAL = ofMillis(250);

    /** What fits an MTU of 512. Devices that run BlueZ 5.66 refuse writes of a full 512 bytes. */
    private static final int MAX_AUTO_CHUNK = 509;

    private record Plan(Attribute.Valued attribute, WriteMode mode, int chunkSize) {}

    private final Step.Write asked;
    private final Device device;
    private final Loop loop;

    /** The same with its bytes, once they are known. */
    private Step.Write write;

    private int bytesSent;
    private boolean inFlight;
    private boolean anyDelivered;
    private long lastProgress;

    WriteOperation(Step.Write write, Device device) {
        this.asked = write;
        this.write = write;
        this.device = device;
        this.loop = device.context().loop();
    }

    @Override
    public OperationKind kind() {
        return OperationKind.WRITE;
    }

    @Override
    public Mono<Void> learn(Turn turn) {
        return asked.toEncode() == null
                ? Mono.empty()
                : device.interpreter().learn(turn, turn.table().resolve(asked.path()));
    }

    @Override
    public Mono<Result.Written> prepare(Turn turn) {
        Plan plan = plan(turn.table(), turn.mtu());
        int length = write.value().length();
        int chunks = Math.max(1, (length + plan.chunkSize() - 1) / plan.chunkSize());
        return Flux.range(0, chunks)
                .concatMap(number ->
                        (number == 0 ? Mono.<Void>empty() : pace(turn)).then(Mono.defer(() -> sendNext(turn, plan))))
                .then(Mono.fromSupplier(() -> {
                    device.context()
                            .events()
                            .publish(new Payload.Written(
                                    device.address(), plan.attribute().path(), length));
                    return new Result.Written(plan.attribute().path(), length);
                }));
    }

    private Plan plan(AttributeTable table, int mtu) {
        Attribute.Valued attribute = table.resolveValued(write.path());
        if (asked.toEncode() != null) {
            write = asked.encodedAs(device.interpreter().encode(attribute, asked.toEncode()));
        }
        device.interpreter().intercept(OperationKind.WRITE, attribute, write.value());
        WriteMode mode = attribute instanceof Characteristic characteristic
                ? modeFor(characteristic)
                : modeForDescriptor(attribute);
        int packet = Att.payloadLength(mtu);
        Step.Chunking chunking = write.chunking();
        int chunkSize = chunking == null
                ? Math.max(1, write.value().length())
                : Objects.requireNonNullElse(chunking.size(), Math.min(packet, MAX_AUTO_CHUNK));
        if (mode == WriteMode.COMMAND && Math.min(chunkSize, write.value().length()) > packet) {
            throw ErrorCode.VALUE_TOO_LONG.because(
                    "A command carries at most %d bytes on this link. Use chunk=auto, or mode=request."
                            .formatted(packet));
        }
        return new Plan(attribute, mode, chunkSize);
    }

    private WriteMode modeFor(Characteristic characteristic) {
        WriteMode mode = write.mode();
        if (mode != null) {
            characteristic.require("mode=" + Text.of(mode), mode.property());
            return mode;
        }
        if (write.offset() > 0) {
            characteristic.require("writes at an offset", Property.WRITE);
        }
        characteristic.require("writes", Property.WRITE, Property.WRITE_WITHOUT_RESPONSE);
        return characteristic.has(Property.WRITE) ? WriteMode.REQUEST : WriteMode.COMMAND;
    }

    private WriteMode modeForDescriptor(Attribute descriptor) {
        if (descriptor.uuid().equals(BleUuid.CLIENT_CONFIGURATION)) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED.because(
                    "The gateway writes descriptor 2902 itself. Open the characteristic's /notifications instead.");
        }
        if (write.mode() != null && write.mode() != WriteMode.REQUEST) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED.because("A descriptor takes mode=request only.");
        }
        return WriteMode.REQUEST;
    }

    private Mono<Void> pace(Turn turn) {
        return Mono.firstWithSignal(turn.pause(requireNonNull(write.chunking()).pace()), turn.whenCallerLeaves());
    }

    private Mono<Void> sendNext(Turn turn, Plan plan) {
        // Hanging up is the only way to abort a long transfer.
        if (bytesSent > 0 && turn.callerHasLeft()) {
            return Mono.error(Turn.stopped());
        }
        Bytes chunk = write.value()
                .slice(
                        bytesSent,
                        Math.min(bytesSent + plan.chunkSize(), write.value().length()));
        return turn.send(link -> {
                    inFlight = true;
                    device.values().written(plan.attribute());
                    return link.write(plan.attribute(), chunk, plan.mode(), write.offset());
                })
                // A notification that crossed the write has the value from before it.
                .doOnTerminate(() -> device.values().written(plan.attribute()))
                .doOnError(
                        GattException.class,
                        failure -> inFlight &= !failure.outcome().equals(Optional.of(Outcome.NOT_SENT)))
                .doOnSuccess(done -> delivered(plan.attribute(), chunk));
    }

    private void delivered(Attribute attribute, Bytes chunk) {
        boolean due = !anyDelivered || loop.since(lastProgress).compareTo(PROGRESS_INTERVAL) >= 0;
        inFlight = false;
        anyDelivered = true;
        bytesSent += chunk.length();
        if (write.chunking() != null && (due || bytesSent == write.value().length())) {
            lastProgress = loop.ticks();
            device.context()
                    .events()
                    .publish(new Payload.Progress(
                            device.address(),
                            attribute.path(),
                            bytesSent,
                            write.value().length()));
        }
    }

    @Override
    public GattException explain(GattException failure) {
        Outcome outcome;
        if (inFlight) {
            outcome = failure.outcome().orElse(Outcome.UNKNOWN);
        } else {
            outcome = anyDelivered ? Outcome.UNKNOWN : Outcome.NOT_SENT;
        }
        return write.chunking() == null
                ? failure.with(outcome)
                : failure.with(outcome).with("bytesSent", bytesSent);
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return !inFlight && !anyDelivered;
    }

    boolean hasDelivered() {
        return anyDelivered;
    }

    boolean isLatestOnly() {
        return write.latest();
    }

    /** Whether this write makes an earlier one, which is still waiting, pointless. */
    boolean replaces(WriteOperation earlier) {
        if (!earlier.isLatestOnly() || earlier.write.offset() != write.offset()) {
            return false;
        }
        Optional<AttributeTable> table = device.tables().last();
        if (table.isEmpty()) {
            return earlier.write.path().equals(write.path()) && earlier.write.mode() == write.mode();
        }
        try {
            int mtu = device.connection()
                    .session()
                    .map(session -> session.link().mtu())
                    .orElse(Integer.MAX_VALUE);
            return plan(table.get(), mtu).attribute().equals(table.get().resolve(earlier.write.path()));
        } catch (RuntimeException refused) {
            // A write that is going to be refused must not displace a good one.
            return false;
        }
    }
}
