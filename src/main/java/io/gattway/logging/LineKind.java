package io.gattway.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.concurrent.atomic.LongAdder;

/** The two ranks of log lines, each with its count of drops. The counts belong to the JVM, as logging does. */
public enum LineKind {
    AUDIT,
    OTHER;

    private static final LongAdder AUDIT_DROPS = new LongAdder();
    private static final LongAdder OTHER_DROPS = new LongAdder();

    static LineKind of(ILoggingEvent line) {
        return "io.gattway.audit".equals(line.getLoggerName()) ? AUDIT : OTHER;
    }

    public long dropped() {
        return drops().sum();
    }

    void countDrop() {
        drops().increment();
    }

    private LongAdder drops() {
        return this == AUDIT ? AUDIT_DROPS : OTHER_DROPS;
    }
}
