package io.gattway.device.settings;

import io.gattway.device.CallOptions;
import io.gattway.device.Interceptor;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.link.Session;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.OperationQueue;
import io.gattway.device.subscription.Subscription;
import io.gattway.events.Payload;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Optional;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** A device, as what acts on its settings sees it. */
public interface ManagedDevice {

    DeviceAddress address();

    /** Brings the link up, and back, until it is disposed. */
    Disposable holdLink();

    /** Waits for a link without asking for one. */
    Mono<Session> whenReady();

    Optional<AttributeTable> lastTable();

    OperationQueue queue();

    /** Not yet queued. The check comes after those of the plug-ins. */
    Operation batch(List<Step> steps, Interceptor check);

    Mono<Result.Value> read(Step.Read read, CallOptions options);

    /** Fails if a plug-in rules out a subscription, or its properties do and it is not forced. */
    void requireSubscribable(Characteristic characteristic, boolean force);

    Subscription subscriptionOf(Characteristic characteristic);

    /** Enables the subscriptions that are off, without waiting for their next try. */
    void retrySubscriptions();

    /** Publishes a value that no client has asked for. */
    void polled(Result.Value value);

    /** Tells all of the device's streams. */
    void announce(Payload.Problem problem);
}
