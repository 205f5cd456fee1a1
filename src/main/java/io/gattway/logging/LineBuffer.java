package io.gattway.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Log lines that wait to be written, in order and within a number of bytes. Logback's own asynchronous appender bounds
 * only the number of lines, and neither counts its drops nor can favour a logger.
 */
final class LineBuffer {

    /** What to write next. */
    sealed interface Item {}

    record Line(ILoggingEvent event, long number, long bytes) implements Item {}

    /** Lines that were dropped since the last such item. */
    record Loss(long audit, long other) implements Item {}

    private static final int EVENT_BYTES = 200;
    private static final int FRAME_BYTES = 100;

    private final long capacity;
    private final Deque<Line> audit = new ArrayDeque<>();
    private final Deque<Line> other = new ArrayDeque<>();
    private long auditBytes;
    private long otherBytes;
    private long nextNumber;
    private long auditLost;
    private long otherLost;
    private long firstLossAt;
    private boolean closed;

    LineBuffer(long capacity) {
        this.capacity = capacity;
    }

    /** Never waits for room. An audit line takes that of the newest other lines. */
    synchronized void add(ILoggingEvent event) {
        var line = new Line(event, nextNumber++, bytesOf(event));
        LineKind kind = LineKind.of(event);
        if (kind == LineKind.AUDIT && auditBytes + line.bytes() <= capacity) {
            auditBytes += line.bytes();
            audit.add(line);
            while (auditBytes + otherBytes > capacity) {
                otherBytes -= other.removeLast().bytes();
                drop(LineKind.OTHER);
            }
        } else if (kind == LineKind.OTHER && auditBytes + otherBytes + line.bytes() <= capacity) {
            otherBytes += line.bytes();
            other.add(line);
        } else {
            drop(kind);
        }
        notifyAll();
    }

    /** Waits for the next item. Null once the buffer is closed and empty. */
    synchronized @Nullable Item take() throws InterruptedException {
        while (audit.isEmpty() && other.isEmpty() && !hasLoss()) {
            if (closed) {
                return null;
            }
            wait();
        }
        long oldest = Math.min(firstNumber(audit), firstNumber(other));
        // Told after the lines from before it, so that a log which is only slow gets one notice for each bufferful.
        if (hasLoss() && oldest >= firstLossAt) {
            var loss = new Loss(auditLost, otherLost);
            auditLost = 0;
            otherLost = 0;
            return loss;
        }
        if (oldest == firstNumber(audit)) {
            auditBytes -= audit.element().bytes();
            return audit.remove();
        }
        otherBytes -= other.element().bytes();
        return other.remove();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }

    private void drop(LineKind kind) {
        if (!hasLoss()) {
            firstLossAt = nextNumber - 1;
        }
        kind.countDrop();
        if (kind == LineKind.AUDIT) {
            auditLost++;
        } else {
            otherLost++;
        }
    }

    private boolean hasLoss() {
        return auditLost + otherLost > 0;
    }

    private static long firstNumber(Deque<Line> lines) {
        return lines.isEmpty() ? Long.MAX_VALUE : lines.element().number();
    }

    /** The text counts twice, as the event also holds the arguments that it was made from. */
    private static long bytesOf(ILoggingEvent event) {
        return EVENT_BYTES
                + 2L * String.valueOf(event.getFormattedMessage()).length()
                + (event.hasCallerData() ? (long) FRAME_BYTES * event.getCallerData().length : 0)
                + bytesOf(event.getThrowableProxy());
    }

    private static long bytesOf(@Nullable IThrowableProxy failure) {
        if (failure == null) {
            return 0;
        }
        long bytes = EVENT_BYTES
                + 2L * String.valueOf(failure.getMessage()).length()
                + (long) FRAME_BYTES * failure.getStackTraceElementProxyArray().length
                + bytesOf(failure.getCause());
        if (failure.getSuppressed() != null) {
            for (IThrowableProxy suppressed : failure.getSuppressed()) {
                bytes += bytesOf(suppressed);
            }
        }
        return bytes;
    }
}
