package io.gattway.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.time.Duration;
import java.util.regex.Pattern;
import org.springframework.boot.logging.logback.StructuredLogEncoder;

/** Stands in for another appender, which it feeds from a {@link LineBuffer} on a thread of its own. */
final class BufferedAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {

    private static final Pattern CALLER_WORD = Pattern.compile("%[-.\\d]*(C|class|F|file|L|line|M|method|caller)\\b");

    private final LoggerContext loggers;
    private final Appender<ILoggingEvent> target;
    private final LineBuffer buffer;
    private final Duration patience;
    private final boolean needsCaller;
    private final Thread writer;

    /** {@code patience} is how long a stop waits for the buffer to be written. */
    BufferedAppender(LoggerContext loggers, Appender<ILoggingEvent> target, long capacity, Duration patience) {
        this.loggers = loggers;
        this.target = target;
        this.buffer = new LineBuffer(capacity);
        this.patience = patience;
        this.needsCaller = mayPrintCaller(target);
        this.writer = new Thread(this::writeAll, "gattway-log-" + target.getName());
        writer.setDaemon(true);
        setContext(loggers);
        setName(target.getName());
    }

    @Override
    public void start() {
        writer.start();
        super.start();
    }

    @Override
    protected void append(ILoggingEvent event) {
        event.prepareForDeferredProcessing();
        if (needsCaller) {
            event.getCallerData();
        }
        buffer.add(event);
    }

    @Override
    public void stop() {
        if (!isStarted()) {
            return;
        }
        super.stop();
        buffer.close();
        try {
            writer.join(patience.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void writeAll() {
        try {
            for (LineBuffer.Item item = buffer.take(); item != null; item = buffer.take()) {
                target.doAppend(item instanceof LineBuffer.Line line ? line.event() : notice((LineBuffer.Loss) item));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            // On this thread, because stopping a stalled appender blocks as writing to it does.
            target.stop();
        }
    }

    private ILoggingEvent notice(LineBuffer.Loss loss) {
        return new LoggingEvent(
                BufferedAppender.class.getName(),
                loggers.getLogger(BufferedAppender.class),
                Level.WARN,
                "Lines were lost because this log could not be written fast enough: audit={} other={}",
                null,
                new Object[] {loss.audit(), loss.other()});
    }

    /** The caller can be found only on its own thread, and that costs a stack trace for each line. */
    private static boolean mayPrintCaller(Appender<ILoggingEvent> appender) {
        if (!(appender instanceof OutputStreamAppender<ILoggingEvent> stream)) {
            return true;
        }
        return stream.getEncoder() instanceof PatternLayoutEncoder encoder
                ? CALLER_WORD.matcher(String.valueOf(encoder.getPattern())).find()
                : !(stream.getEncoder() instanceof StructuredLogEncoder);
    }
}
