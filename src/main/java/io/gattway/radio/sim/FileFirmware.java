package io.gattway.radio.sim;

import static java.util.Objects.requireNonNullElse;

import io.gattway.devicefile.Behaviour;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.loop.Loop;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Acts as the device's file says. */
record FileFirmware(Loop loop, SimulatedDevice device) implements Firmware {

    @Override
    public Mono<Bytes> read(SimulatedLink link, Attribute.Valued attribute, int offset) {
        return Mono.fromSupplier(() -> valueAt(
                        attribute,
                        offset,
                        device.behaviourOf(attribute.handle()).readError())
                .from(offset));
    }

    @Override
    public Mono<Void> write(SimulatedLink link, Attribute.Valued attribute, Bytes value, int offset) {
        return Mono.fromRunnable(() -> {
            Behaviour behaviour = device.behaviourOf(attribute.handle());
            device.store(
                    attribute.handle(),
                    valueAt(attribute, offset, behaviour.writeError())
                            .slice(0, offset)
                            .concat(value));
            Behaviour.Answer answer = behaviour.answer();
            if (answer != null) {
                loop.after(
                        answer.delay(), () -> link.deliver(answer.from(), requireNonNullElse(answer.value(), value)));
            }
        });
    }

    @Override
    public Disposable subscribe(SimulatedLink link, Characteristic characteristic) {
        int handle = characteristic.handle();
        Behaviour.Cycle cycle = device.behaviourOf(handle).cycle();
        return cycle == null
                ? Disposables.single()
                : loop.repeat(cycle.every(), round -> {
                    device.store(handle, cycle.valueAt(round));
                    link.deliver(handle, cycle.valueAt(round));
                });
    }

    private Bytes valueAt(Attribute attribute, int offset, @Nullable Integer refusal) {
        Bytes value = device.valueOf(attribute.handle());
        if (refusal != null || offset > value.length()) {
            throw Att.refusal(requireNonNullElse(refusal, Att.INVALID_OFFSET));
        }
        return value;
    }
}
