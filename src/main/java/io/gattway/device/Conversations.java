package io.gattway.device;

import io.gattway.device.registry.DeviceRegistry;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** Lets a protocol of many requests have a device to itself. It is not offered to users. */
public final class Conversations {

    private final Loop loop;
    private final DeviceRegistry registry;

    Conversations(Loop loop, DeviceRegistry registry) {
        this.loop = loop;
        this.registry = registry;
    }

    /** Runs the work as one call in the device's queue. Other calls wait for it. */
    public <T> Mono<T> converse(String device, CallOptions options, Function<Conversation, Mono<T>> work) {
        return loop.enter(() -> registry.named(device).client().converse(options, work));
    }

    /** Other calls get {@code refusal} from now on. It fails with the earlier one if the device is reserved already. */
    public Reservation reserve(DeviceAddress device, GattException refusal) {
        return loop.call(() -> registry.named(device.toString()).client().reserve(refusal));
    }
}
