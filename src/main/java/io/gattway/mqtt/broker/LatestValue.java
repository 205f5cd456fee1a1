package io.gattway.mqtt.broker;

import org.jspecify.annotations.Nullable;

/** A topic of which only the latest message matters. Use it on the loop. */
public final class LatestValue implements Outbox.Source {

    private final Outbox outbox;
    private @Nullable Message latest;
    private boolean isDue;

    public LatestValue(Outbox outbox) {
        this.outbox = outbox;
    }

    /** Sends it, unless it is what was sent last. */
    public void set(Message message) {
        if (!message.equals(latest)) {
            latest = message;
            resend();
        }
    }

    public void resend() {
        isDue = true;
        outbox.offer(this);
    }

    @Override
    public Outbox.@Nullable Outgoing next() {
        if (!isDue || latest == null) {
            return null;
        }
        isDue = false;
        return new Outbox.Outgoing(latest, fate -> {
            if (fate == Outbox.Fate.INTERRUPTED) {
                resend();
            }
        });
    }
}
