package io.gattway.mqtt.broker;

import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what has gone out, and what has not. Use it on the loop. */
public final class Tally {

    private static final Logger log = LoggerFactory.getLogger(Tally.class);

    private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(10);

    /** Why a message was not sent, or a request not run. */
    public enum Drop {
        SUPERSEDED(false, "A newer state of the device went in its place."),
        REDELIVERED(false, "A request came twice, and was run once."),
        OVERFLOW(true, "The broker was down or too slow, and the buffer was full. See gattway.mqtt.buffer."),
        FLAPPING(true, "A field changed back and forth too often, so only its latest value was sent."),
        EXPIRED(true, "A button press was too old to be sent. See gattway.mqtt.press-max-age."),
        UNCONFIRMED(true, "The connection was lost before the broker confirmed a message, which may have arrived."),
        REFUSED(true, "The broker refused a message. Check its access rules and its limits."),
        NO_ROOM(true, "A device or a field found no room. See gattway.mqtt.max-devices and device-memory."),
        RETAINED(true, "A command was retained, so it was not run. Clear it, and send it without that flag."),
        OVERLOAD(true, "A request was not run, as the broker has not taken the replies to earlier ones."),
        UNRELAYED(true, "Reports of another gateway of the fleet have not reached this one.");

        private final boolean isLoss;
        private final String explanation;

        Drop(boolean isLoss, String explanation) {
            this.isLoss = isLoss;
            this.explanation = explanation;
        }
    }

    private final Loop loop;
    private final Map<Drop, Long> dropped = new EnumMap<>(Drop.class);
    private final Map<Drop, Long> warnedAt = new EnumMap<>(Drop.class);
    private @Nullable Doubts doubts;
    private long published;
    private @Nullable String refusal;
    private long refusedAt;

    public Tally(Loop loop) {
        this.loop = loop;
    }

    /** A standby drops nothing that it owes, so nothing is counted until it {@link #stepIn steps in}. */
    public void standBy() {
        doubts = new Doubts(loop);
    }

    /** Counts what may have been lost while nobody was publishing. */
    public void stepIn() {
        Doubts noted = doubts;
        doubts = null;
        if (noted != null) {
            noted.takeLosses().forEach(loss -> count(loss.reason(), loss.messages(), loss.detail()));
        }
    }

    void countPublished() {
        published++;
    }

    public void count(Drop reason) {
        count(reason, 1, "");
    }

    /** {@code detail} is for the log, which has each reason only now and then. */
    public void count(Drop reason, long messages, String detail) {
        if (doubts != null) {
            doubts.note(reason, messages, detail);
            return;
        }
        dropped.merge(reason, messages, Long::sum);
        if (reason == Drop.REFUSED) {
            refusal = reason.explanation + " " + detail;
            refusedAt = loop.ticks();
        }
        Long last = warnedAt.get(reason);
        if (reason.isLoss && (last == null || loop.since(last).compareTo(BETWEEN_WARNINGS) >= 0)) {
            warnedAt.put(reason, loop.ticks());
            log.warn("MQTT has dropped something ({}). {} {}", Text.of(reason), reason.explanation, detail);
        }
    }

    /** What the broker has refused in the last minutes. */
    public Optional<String> recentRefusal() {
        return Optional.ofNullable(refusal).filter(any -> loop.since(refusedAt).compareTo(BETWEEN_WARNINGS) < 0);
    }

    public long published() {
        return published;
    }

    public long dropped(Drop reason) {
        return dropped.getOrDefault(reason, 0L);
    }

    /** Those whose content nobody has got in another form. */
    public long lost() {
        return Arrays.stream(Drop.values())
                .filter(reason -> reason.isLoss)
                .mapToLong(this::dropped)
                .sum();
    }
}
