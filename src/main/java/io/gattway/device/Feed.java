package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.codec.Meaning;
import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Leases;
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
final class Feed {

    /** Gets the packets as they come, for an exchange. */
    interface Tap {
        void packet(Bytes packet);

        void interrupted(GattException failure);
    }

    private enum State {
        OFF,
        ENABLING,
        ON
    }

    private static final Backoff RETRY = new Backoff(ofMillis(500), ofSeconds(60));

    private final Device device;
    private final Context context;
    private final Topic topic = new Topic();
    private final Leases users;
    private final Alarm linger;
    private final Alarm retry;
    private final Disposable keepsLinkOpen;
    private final List<MonoSink<Feed>> waiters = new ArrayList<>();

    private final Sinks.Empty<Void> ended = Sinks.unsafe().empty();

    private Characteristic characteristic;
    private State state = State.OFF;
    private boolean hasBeenOn;
    private boolean closed;
    private int failures;
    private @Nullable Disposable queued;
    private @Nullable Tap tap;

    Feed(Device device, Characteristic characteristic) {
        this.device = device;
        this.context = device.context();
        this.characteristic = characteristic;
        this.users = new Leases(context.loop(), this::usersChanged);
        this.linger = new Alarm(context.loop());
        this.retry = new Alarm(context.loop());
        this.keepsLinkOpen = device.connection().lingerers().take();
    }

    Characteristic characteristic() {
        return characteristic;
    }

    Topic topic() {
        return topic;
    }

    Leases users() {
        return users;
    }

    boolean isOn() {
        return state == State.ON;
    }

    boolean hasBeenOn() {
        return hasBeenOn;
    }

    /** Emits once the device is set to notify, and before the first notification is published. */
    Mono<Feed> whenOn() {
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
    Mono<Void> enable(Turn turn) {
        return Mono.defer(() -> {
            if (isOn()) {
                return Mono.empty();
            }
            state = State.ENABLING;
            return device.interpreter()
                    .learnForDecoding(turn, characteristic)
                    .then(turn.send(link -> link.subscribe(characteristic)))
                    .doOnError(failure -> state = isOn() ? State.ON : State.OFF)
                    .then(Mono.defer(() -> {
                        confirm();
                        return isOn() ? Mono.empty() : Mono.error(LinkFailures.lost(Outcome.NOT_SENT));
                    }));
        });
    }

    /** Completes when the subscription has ended for good. */
    Mono<Void> whenEnded() {
        return ended.asMono();
    }

    void tap(Tap listener) {
        tap = listener;
    }

    void untap(Tap listener) {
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
        context.telemetry().notified();
        device.values().put(characteristic, value, 0);
        Meaning meaning = device.interpreter().decode(characteristic, value);
        device.readings().record(characteristic.path(), meaning);
        context.events()
                .publish(topic, new Payload.Notification(device.address(), characteristic.path(), value, meaning));
        if (tap != null) {
            tap.packet(value);
        }
    }

    /** The link is gone or its table is in flux, so the device may have stopped notifying. */
    void interrupted(GattException cause) {
        state = State.OFF;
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
        publishProblem(cause, true);
        context.events().end(topic);
        interrupted(cause);
        close();
    }

    private void confirm() {
        if (state != State.ENABLING || closed) {
            return;
        }
        state = State.ON;
        failures = 0;
        context.events().publish(topic, new Payload.Subscribed(device.address(), characteristic.path()));
        if (!hasBeenOn) {
            hasBeenOn = true;
            context.events().markStart(topic);
        }
        List<MonoSink<Feed>> ready = List.copyOf(waiters);
        waiters.clear();
        ready.forEach(waiter -> waiter.success(this));
    }

    private void queueEnabling() {
        if (queued != null || isOn()) {
            return;
        }
        retry.cancel();
        var operation = new SwitchOperation(OperationKind.SUBSCRIBE, this::enable);
        queued = context.loop()
                .awaitEnd(
                        device.queue()
                                .submit(operation, SwitchOperation.OPTIONS)
                                .then(),
                        () -> queued = null,
                        this::enablingFailed);
    }

    private void enablingFailed(GattException failure) {
        queued = null;
        failWaiters(failure);
        if (hasBeenOn && device.connection().session().isPresent()) {
            publishProblem(failure, false);
            retry.set(RETRY.after(++failures, context.loop().random()), this::queueEnabling);
        }
    }

    private void publishProblem(GattException failure, boolean fatal) {
        context.events()
                .publish(
                        topic,
                        new Payload.Problem(
                                device.address(), characteristic.path(), failure.code(), failure.detail(), fatal));
    }

    private void failWaiters(GattException failure) {
        List<MonoSink<Feed>> failed = List.copyOf(waiters);
        waiters.clear();
        failed.forEach(waiter -> waiter.error(failure.withoutOutcome()));
    }

    private void usersChanged() {
        if (users.any() || closed) {
            linger.cancel();
        } else {
            linger.set(hasBeenOn ? context.settings().streams().linger() : Duration.ZERO, this::closeIfUnused);
        }
    }

    private void closeIfUnused() {
        if (!users.any()) {
            close();
        }
    }

    private void close() {
        closed = true;
        linger.cancel();
        retry.cancel();
        cancelQueued();
        device.feeds().remove(this);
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
