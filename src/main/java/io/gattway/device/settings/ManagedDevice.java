package io.gattway.device.settings;

import io.gattway.device.CallOptions;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.link.Session;
import io.gattway.device.subscription.Subscription;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** A device, as what acts on its settings sees it. */
public interface ManagedDevice {

    DeviceAddress address();

    /** Brings the link up, and back, until it is disposed. */
    Disposable holdLink();

    /** Waits for a link without asking for one. */
    Mono<Session> whenReady();

    Mono<Result.Value> read(Step.Read read, CallOptions options);

    /** Fails if its properties or a plug-in rule out a subscription. */
    void requireSubscribable(Characteristic characteristic);

    Subscription subscriptionOf(Characteristic characteristic);

    void polled(Result.Value value);
}
