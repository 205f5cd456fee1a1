package io.gattway.logging;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.spi.ConfigurationEvent;
import ch.qos.logback.core.spi.ConfigurationEventListener;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;

/**
 * Puts a buffer before each appender, whoever has configured it. Each has its own, so a stalled console costs a log
 * file nothing. Spring Boot stops Logback when the JVM exits, also after a failed start, and that flushes them.
 */
final class LogBuffering implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {

    private static final long CAPACITY = 1024 * 1024;
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** Logback replaces all appenders when it reloads a file that has {@code scan="true"}. */
    private record Reloads(LoggerContext loggers) implements ConfigurationEventListener {
        @Override
        public void listen(ConfigurationEvent event) {
            if (event.getEventType() == ConfigurationEvent.EventType.CONFIGURATION_ENDED_SUCCESSFULLY) {
                wrapAppenders(loggers);
            }
        }
    }

    @Override
    public int getOrder() {
        return LoggingApplicationListener.DEFAULT_ORDER + 1;
    }

    @Override
    public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
        if (LoggerFactory.getILoggerFactory() instanceof LoggerContext loggers) {
            install(loggers);
        }
    }

    static void install(LoggerContext loggers) {
        var reloads = new Reloads(loggers);
        loggers.removeConfigurationEventListener(reloads);
        loggers.addConfigurationEventListener(reloads);
        wrapAppenders(loggers);
    }

    private static void wrapAppenders(LoggerContext loggers) {
        // Loggers that share an appender share its buffer, which keeps their lines in order.
        var buffers = new IdentityHashMap<Appender<ILoggingEvent>, BufferedAppender>();
        for (Logger logger : loggers.getLoggerList()) {
            List<Appender<ILoggingEvent>> appenders = new ArrayList<>();
            logger.iteratorForAppenders().forEachRemaining(appenders::add);
            for (Appender<ILoggingEvent> appender : appenders) {
                if (!(appender instanceof BufferedAppender)) {
                    BufferedAppender buffered = buffers.computeIfAbsent(appender, target -> started(loggers, target));
                    logger.detachAppender(appender);
                    logger.addAppender(buffered);
                }
            }
        }
    }

    private static BufferedAppender started(LoggerContext loggers, Appender<ILoggingEvent> target) {
        var buffered = new BufferedAppender(loggers, target, CAPACITY, PATIENCE);
        buffered.start();
        return buffered;
    }
}
