package io.gattway.device.subscription;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.codec.Meaning;
import io.gattway.device.OperationKind;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.ValueCodec;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/**
 * One subscription on a device, which all its clients share. It is enabled again on each new link,
 * and lingers after its last user.
 */
public final class Subscription {

    /** Gets the packets as they come, for an exchange. */
    public interface Tap {
        void packet(Bytes packet);

        void interrupted(GattException failure);
    }

    /** The device that it is on. */
    interface Owner {

        DeviceAddress address();

        boolean hasLink();

        Mono<Void> submit(CccdOperation operation);

        /** Reads from the device what it takes to decode the characteristic's values. */
        Mono<Void> learn(Turn turn, Characteristic characteristic);

        void received(Characteristic characteristic, Bytes value);

        /** Of a packet, or of frames that had been held up. */
        void decoded(Characteristic characteristic, Meaning meaning);

        void closed(Subscription subscription);
    }

    private enum State {
        OFF,
        ENABLING,
        ON
    }

    private static final Backoff RETRY = new Backoff(ofMillis(500), ofSeconds(60));

    private final Loop loop;
    private final EventHub events;
    private final Duration lingerTime;
    private final Owner device;
    private final Topic topic = new Topic();
    private final FrameAssembly frames;
    private final Leases users;
    private final Alarm linger;
    private final Alarm retry;
    private final Disposable keepsLinkOpen;
    private final List<MonoSink<Subscription>> waiters = new ArrayList<>();

    private final Sinks.Empty<Void> ended = Sinks.unsafe().empty();

    private Characteristic characteristic;
    private State state = State.OFF;
    private boolean hasBeenOn;
    private boolean closed;
    private int failures;
    private @Nullable Disposable queued;
    private @Nullable Tap tap;

    /** {@code keepsLinkOpen} is released when it ends. */
    Subscription(
            Loop loop,
            EventHub events,
            Duration lingerTime,
            Characteristic characteristic,
            Disposable keepsLinkOpen,
            ValueCodec codec,
            Owner device) {
        this.loop = loop;
        this.events = events;
        this.lingerTime = lingerTime;
        this.characteristic = characteristic;
        this.keepsLinkOpen = keepsLinkOpen;
        this.device = device;
        this.frames = new FrameAssembly(loop, events, codec, device, this::characteristic);
        this.users = new Leases(loop, this::usersChanged);
        this.linger = new Alarm(loop);
        this.retry = new Alarm(loop);
    }

    public Characteristic characteristic() {
        return characteristic;
    }

    public Topic topic() {
        return topic;
    }

    /** Like {@link #topic}, with whole frames in place of packets. */
    public Topic frameTopic() {
        return frames.topic();
    }

    public Leases users() {
        return users;
    }

    public boolean isOn() {
        return state == State.ON;
    }

    public boolean hasBeenOn() {
        return hasBeenOn;
    }

    /** Emits once the device is set to notify, and before the first notification is published. */
    public Mono<Subscription> whenOn() {
        return Mono.create(waiter -> {
            if (isOn()) {
                waiter.success(this);
            } else {
                waiters.add(waiter);
                waiter.onCancel(() -> waiters.remove(waiter));
                queueEnabling();
            }
        });
    }

    /** Enables notifications within an operation's turn. */
    public Mono<Void> enable(Turn turn) {
        return Mono.defer(() -> {
            if (isOn()) {
                return Mono.empty();
            }
            state = State.ENABLING;
            return device.learn(turn, characteristic)
                    .then(turn.send(link -> link.subscribe(characteristic)))
                    .doOnError(failure -> state = isOn() ? State.ON : State.OFF)
                    .then(Mono.defer(() -> {
                        confirm();
                        return isOn() ? Mono.empty() : Mono.error(LinkFailures.lost(Outcome.NOT_SENT));
                    }));
        });
    }

    /** Completes when the subscription has ended for good. */
    public Mono<Void> whenEnded() {
        return ended.asMono();
    }

    public void tap(Tap listener) {
        tap = listener;
    }

    public void untap(Tap listener) {
        if (listener.equals(tap)) {
            tap = null;
        }
    }

    void notified(Bytes value) {
        // Some devices notify before they acknowledge the subscription.
        confirm();
        if (!hasBeenOn) {
            return;
        }
        Meaning meaning = frames.add(value);
        device.received(characteristic, value);
        device.decoded(characteristic, meaning);
        events.publish(topic, new Payload.Notification(device.address(), characteristic.path(), value, meaning));
        if (tap != null) {
            tap.packet(value);
        }
    }

    /** The link is gone or its table is in flux, so the device may have stopped notifying. */
    void interrupted(GattException cause) {
        state = State.OFF;
        frames.giveUp();
        retry.cancel();
        cancelQueued();
        if (tap != null) {
            tap.interrupted(cause);
        }
        failWaiters(cause);
    }

    /** A table stands again, in which this is the same characteristic. */
    void resumeAs(Characteristic successor) {
        characteristic = successor;
        queueEnabling();
    }

    /** Ends the subscription and its streams for good. */
    void end(GattException cause) {
        frames.giveUp();
        publishProblem(cause, true);
        events.end(topic);
        interrupted(cause);
        close();
    }

    private void confirm() {
        if (state != State.ENABLING || closed) {
            return;
        }
        state = State.ON;
        failures = 0;
        publishToAll(new Payload.Subscribed(device.address(), characteristic.path()));
        if (!hasBeenOn) {
            hasBeenOn = true;
            events.markStart(topic);
        }
        List<MonoSink<Subscription>> ready = List.copyOf(waiters);
        waiters.clear();
        ready.forEach(waiter -> waiter.success(this));
    }

    void queueEnabling() {
        if (queued != null || isOn()) {
            return;
        }
        retry.cancel();
        var operation = new CccdOperation(OperationKind.SUBSCRIBE, this::enable);
        queued = loop.awaitEnd(device.submit(operation), () -> queued = null, this::enablingFailed);
    }

    private void enablingFailed(GattException failure) {
        queued = null;
        failWaiters(failure);
        if (hasBeenOn && device.hasLink()) {
            publishProblem(failure, false);
            retry.set(RETRY.after(++failures, loop.random()), this::queueEnabling);
        }
    }

    private void publishProblem(GattException failure, boolean fatal) {
        publishToAll(
                new Payload.Problem(device.address(), characteristic.path(), failure.code(), failure.detail(), fatal));
    }

    private void publishToAll(Payload payload) {
        events.publish(topic, payload);
        frames.publish(payload);
    }

    private void failWaiters(GattException failure) {
        List<MonoSink<Subscription>> failed = List.copyOf(waiters);
        waiters.clear();
        failed.forEach(waiter -> waiter.error(failure.withoutOutcome()));
    }

    private void usersChanged() {
        if (users.any() || closed) {
            linger.cancel();
        } else {
            linger.set(hasBeenOn ? lingerTime : Duration.ZERO, this::closeIfUnused);
        }
    }

    private void closeIfUnused() {
        if (!users.any()) {
            close();
        }
    }

    private void close() {
        closed = true;
        frames.end();
        linger.cancel();
        retry.cancel();
        cancelQueued();
        device.closed(this);
        keepsLinkOpen.dispose();
        ended.tryEmitEmpty();
    }

    private void cancelQueued() {
        if (queued != null) {
            queued.dispose();
            queued = null;
        }
    }
}
