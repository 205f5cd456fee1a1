package io.gattway.device.subscription;

import io.gattway.codec.Meaning;
import io.gattway.device.OperationKind;
import io.gattway.device.link.Connection;
import io.gattway.device.queue.OperationQueue;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.ValueCodec;
import io.gattway.events.EventHub;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.TableChange;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** The subscriptions on one device. Across a change of table each stays with its characteristic, or ends. */
public final class DeviceSubscriptions implements Subscription.Owner {

    /** The device that they are on. */
    public interface Listener {

        DeviceAddress address();

        /** A value has come, and is about to be published. */
        void received(Characteristic characteristic, Bytes value);

        void decoded(Characteristic characteristic, Meaning meaning);
    }

    /** Gets all of the link's notifications, for a conversation. */
    public interface Monitor {

        void notified(int handle, Bytes value);

        void interrupted(GattException cause);
    }

    private static final Logger log = LoggerFactory.getLogger(DeviceSubscriptions.class);

    private final Loop loop;
    private final EventHub events;
    private final Duration linger;
    private final Connection connection;
    private final OperationQueue queue;
    private final ValueCodec codec;
    private final Listener listener;
    private final Map<Integer, Subscription> byHandle = new LinkedHashMap<>();
    private final Map<Integer, Disposable> disabling = new HashMap<>();
    private @Nullable Monitor monitor;
    private boolean isOnForeignTable;

    public DeviceSubscriptions(
            Loop loop,
            EventHub events,
            Duration linger,
            Connection connection,
            OperationQueue queue,
            ValueCodec codec,
            Listener listener) {
        this.loop = loop;
        this.events = events;
        this.linger = linger;
        this.connection = connection;
        this.queue = queue;
        this.codec = codec;
        this.listener = listener;
    }

    public int size() {
        return byHandle.size();
    }

    /** The characteristic's subscription, new if need be. Take a lease on its users at once. */
    public Subscription of(Characteristic characteristic) {
        return byHandle.computeIfAbsent(
                characteristic.handle(),
                handle -> new Subscription(
                        loop,
                        events,
                        linger,
                        characteristic,
                        connection.lingerers().take(),
                        codec,
                        this));
    }

    public Optional<Subscription> find(Attribute attribute) {
        return Optional.ofNullable(byHandle.get(attribute.handle()));
    }

    public void monitor(@Nullable Monitor next) {
        monitor = next;
    }

    /** A conversation needs the handle's notifications no longer. */
    public void release(int handle) {
        if (!isWanted(handle)) {
            disable(handle);
        }
    }

    /** The table that stands is not the one that they are on, so its handles mean nothing to them until they resume. */
    public void foreignTableStands() {
        isOnForeignTable = true;
    }

    public void notified(int handle, Bytes value) {
        Subscription subscription = isOnForeignTable ? null : byHandle.get(handle);
        if (subscription != null) {
            subscription.notified(value);
        }
        if (monitor != null) {
            monitor.notified(handle, value);
        }
    }

    public void interrupted(GattException cause) {
        List.copyOf(byHandle.values()).forEach(subscription -> subscription.interrupted(cause));
        if (monitor != null) {
            monitor.interrupted(cause);
        }
    }

    public void linkEnded() {
        interrupted(LinkFailures.lost(Outcome.UNKNOWN));
        // This includes what the interruption has just queued, which would otherwise ask for a new link.
        disabling.values().forEach(Disposable::dispose);
        disabling.clear();
    }

    public void resume(TableChange change) {
        isOnForeignTable = false;
        List<Subscription> subscriptions = List.copyOf(byHandle.values());
        List<Integer> oldHandles = List.copyOf(byHandle.keySet());
        byHandle.clear();
        for (Subscription subscription : subscriptions) {
            change.successorOf(subscription.characteristic())
                    .ifPresentOrElse(
                            successor -> {
                                byHandle.put(successor.handle(), subscription);
                                subscription.resumeAs(successor);
                            },
                            () -> subscription.end(
                                    ErrorCode.LAYOUT_CHANGED.because(
                                            "The characteristic is gone, or can no longer be told from its twins. Fetch the device's /services and subscribe again.")));
        }
        oldHandles.stream().filter(handle -> !byHandle.containsKey(handle)).forEach(this::disable);
    }

    /** Enables those that are off, without waiting for their next try. */
    public void retryNow() {
        List.copyOf(byHandle.values()).forEach(Subscription::queueEnabling);
    }

    public void endAll(GattException cause) {
        List.copyOf(byHandle.values()).forEach(subscription -> subscription.end(cause));
    }

    @Override
    public DeviceAddress address() {
        return listener.address();
    }

    @Override
    public boolean hasLink() {
        return connection.session().isPresent() && !isOnForeignTable;
    }

    @Override
    public Mono<Void> submit(CccdOperation operation) {
        return queue.submit(operation, CccdOperation.OPTIONS).then();
    }

    @Override
    public Mono<Void> learn(Turn turn, Characteristic characteristic) {
        return codec.learnForDecoding(turn, characteristic);
    }

    @Override
    public void received(Characteristic characteristic, Bytes value) {
        listener.received(characteristic, value);
    }

    @Override
    public void decoded(Characteristic characteristic, Meaning meaning) {
        listener.decoded(characteristic, meaning);
    }

    @Override
    public void closed(Subscription subscription) {
        int handle = subscription.characteristic().handle();
        if (byHandle.remove(handle, subscription)) {
            disable(handle);
        }
    }

    private boolean isWanted(int handle) {
        return byHandle.containsKey(handle) && !isOnForeignTable;
    }

    private void disable(int handle) {
        if (connection.state() != LinkState.CONNECTED || disabling.containsKey(handle)) {
            return;
        }
        var operation = new CccdOperation(OperationKind.UNSUBSCRIBE, turn -> {
            disabling.remove(handle);
            // A new client may have come while this waited.
            return isWanted(handle) ? Mono.empty() : turn.send(link -> link.unsubscribe(handle));
        });
        Disposable.Swap queued = Disposables.swap();
        disabling.put(handle, queued);
        queued.update(loop.awaitEnd(submit(operation), () -> {}, failure -> {
            disabling.remove(handle, queued);
            log.debug("Could not unsubscribe from handle {} of {}: {}", handle, address(), failure.detail());
        }));
    }
}
