package io.gattway.mqtt.state;

import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Outbox.Fate;
import io.gattway.mqtt.broker.Outbox.Outgoing;
import io.gattway.mqtt.state.Change.News;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Sends one device's availability and states. One message is on its way at a time, so a lost connection keeps their order. */
final class DeviceTopics implements Outbox.Source {

    private final Outbox outbox;
    private final Supplier<Message> availability;
    private final Supplier<@Nullable Message> latestState;
    private final Backlog backlog;
    private final Leases holds;
    private boolean isAvailabilityDue;
    private boolean isLatestDue;
    private boolean isSending;
    private boolean isFlushing;
    private boolean isMuted;
    private boolean hasEnded;

    /** {@code latestState} gives nothing where nothing is known. {@code backlogs} makes one, given whom to tell of a loss. */
    DeviceTopics(
            Loop loop,
            Outbox outbox,
            Supplier<Message> availability,
            Supplier<@Nullable Message> latestState,
            Function<Runnable, Backlog> backlogs) {
        this.outbox = outbox;
        this.availability = availability;
        this.latestState = latestState;
        this.backlog = backlogs.apply(() -> resendState(false));
        this.holds = new Leases(loop, this::offer);
    }

    void send(Message state, News news) {
        if (hasEnded || isMuted) {
            return;
        }
        isLatestDue = false;
        backlog.add(state, news, outbox.isBrokerAway());
        offer();
    }

    void resendState() {
        resendState(false);
    }

    void resendState(boolean afterBacklog) {
        isLatestDue = !isMuted && (afterBacklog || backlog.isEmpty());
        offer();
    }

    void sendAvailability() {
        isAvailabilityDue = true;
        offer();
    }

    /** States wait until the result is disposed. */
    Disposable hold() {
        return holds.take();
    }

    /** The gateway is stopping, so nothing waits any longer. */
    void flush() {
        isFlushing = true;
        offer();
    }

    /** While it is muted, nothing is sent and no state waits. */
    void setMuted(boolean now) {
        isMuted = now;
        if (now) {
            isLatestDue = false;
            backlog.abandon();
        }
        offer();
    }

    boolean isMuted() {
        return isMuted;
    }

    int waiting() {
        return backlog.size();
    }

    void end() {
        hasEnded = true;
        outbox.withdraw(this);
        backlog.clear();
    }

    @Override
    public @Nullable Outgoing next() {
        if (isSending || hasEnded || isMuted) {
            return null;
        }
        if (isAvailabilityDue) {
            isAvailabilityDue = false;
            return sending(availability.get(), this::sendAvailability);
        }
        if (holds.any() && !isFlushing) {
            return null;
        }
        Backlog.Entry entry = backlog.poll();
        if (entry != null) {
            return sending(entry.message(), () -> backlog.interrupted(entry));
        }
        Message latest = isLatestDue ? latestState.get() : null;
        isLatestDue = false;
        return latest == null ? null : sending(latest, this::resendState);
    }

    private Outgoing sending(Message message, Runnable ifInterrupted) {
        isSending = true;
        return new Outgoing(message, fate -> {
            isSending = false;
            if (fate == Fate.INTERRUPTED && !hasEnded) {
                ifInterrupted.run();
            }
            if (isMuted) {
                backlog.abandon();
            }
            offer();
        });
    }

    private void offer() {
        if (!hasEnded) {
            outbox.offer(this);
        }
    }
}
