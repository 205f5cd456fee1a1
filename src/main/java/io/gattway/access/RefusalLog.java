package io.gattway.access;

import io.gattway.gatt.GattException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the refusals that a browser hides from its user. Anyone can cause them, so each is logged once a minute. */
final class RefusalLog {

    static final int MAX_PER_MINUTE = 10;

    private static final Logger log = LoggerFactory.getLogger(RefusalLog.class);

    private static final long MINUTE_NANOS = Duration.ofMinutes(1).toNanos();

    private final LongSupplier nanos;
    private final Set<String> logged = new HashSet<>();
    private long minuteStart;

    RefusalLog(LongSupplier nanos) {
        this.nanos = nanos;
    }

    /** Returns the refusal, in which the client's text must have been quoted. */
    synchronized GattException noted(GattException refusal) {
        long now = nanos.getAsLong();
        if (logged.isEmpty() || now - minuteStart >= MINUTE_NANOS) {
            logged.clear();
            minuteStart = now;
        }
        if (logged.size() < MAX_PER_MINUTE && logged.add(refusal.detail())) {
            log.warn("A request was refused. {}", refusal.detail());
            if (logged.size() == MAX_PER_MINUTE) {
                log.warn("No more of these refusals are logged for up to a minute");
            }
        }
        return refusal;
    }
}
