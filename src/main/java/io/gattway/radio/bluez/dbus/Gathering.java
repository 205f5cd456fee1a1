package io.gattway.radio.bluez.dbus;

import java.time.Duration;
import java.util.List;
import org.freedesktop.dbus.messages.DBusSignal;

/** Says how long the next messages may gather before they are read, as waking up costs more than a message does. */
final class Gathering {

    private static final long IN_A_BURST = 300_000;
    /** Nobody waits for an advertising report as for a reply or a notification. */
    private static final long WHILE_ONLY_SCANNING = Duration.ofMillis(10).toNanos();

    private static final long QUIET = Duration.ofSeconds(1).toNanos();

    private long lastRead;
    /** When the bus last carried a call, a reply or a notification. */
    private volatile long lastConversation;

    /** Times are nanoseconds of a clock that never jumps. */
    Gathering(long now) {
        lastRead = now;
        lastConversation = now;
    }

    /** Any thread may call it. Gives whether the reader may be in a long wait, which the reply must not sit out. */
    boolean sent(long now) {
        boolean wasQuiet = now - lastConversation >= QUIET;
        lastConversation = now;
        return wasQuiet;
    }

    long waitAfter(List<BusMessage> batch, long now) {
        boolean isBurst = batch.size() > 1 || now - lastRead < IN_A_BURST;
        lastRead = now;
        boolean hasValue = false;
        boolean hasReport = false;
        boolean hasAnswer = false;
        for (BusMessage message : batch) {
            hasValue |= message instanceof BusMessage.ValueChanged;
            hasReport |= message instanceof BusMessage.Reported;
            hasAnswer |= message instanceof BusMessage.General general && !(general.message() instanceof DBusSignal);
        }
        if (hasValue || hasAnswer) {
            lastConversation = now;
        } else if (hasReport && now - lastConversation >= QUIET) {
            return WHILE_ONLY_SCANNING;
        }
        // Replies alone do not wait, or a series of writes would.
        return isBurst && (hasValue || (hasReport && !hasAnswer)) ? IN_A_BURST : 0;
    }
}
