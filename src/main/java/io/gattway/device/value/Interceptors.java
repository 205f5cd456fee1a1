package io.gattway.device.value;

import io.gattway.device.Interceptor;
import io.gattway.device.OperationKind;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Lets the plug-ins refuse what is about to be done on one device. */
public record Interceptors(List<Interceptor> all, Supplier<DeviceAddress> device) {

    public Interceptors and(Interceptor last) {
        return new Interceptors(Stream.concat(all.stream(), Stream.of(last)).toList(), device);
    }

    public void checkRead(Attribute.Valued attribute) {
        check(OperationKind.READ, attribute, Bytes.EMPTY);
    }

    public void checkWrite(Attribute.Valued attribute, Bytes value) {
        check(OperationKind.WRITE, attribute, value);
    }

    public void checkSubscription(Characteristic characteristic) {
        check(OperationKind.SUBSCRIBE, characteristic, Bytes.EMPTY);
    }

    public void checkChannel(int psm) {
        askAll(interceptor -> interceptor.checkChannel(device.get(), psm));
    }

    private void check(OperationKind kind, Attribute.Valued attribute, Bytes value) {
        askAll(interceptor -> interceptor.check(new Interceptor.Attempt(kind, device.get(), attribute, value)));
    }

    private void askAll(Consumer<Interceptor> question) {
        for (Interceptor interceptor : all) {
            try {
                question.accept(interceptor);
            } catch (GattException refusal) {
                throw refusal;
            } catch (Throwable e) {
                // Reactor would let an error pass, and the call would keep the device for ever.
                throw new IllegalStateException(
                        "The plug-in " + interceptor.getClass().getName() + " failed", e);
            }
        }
    }
}
