package io.gattway.logging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.joran.JoranConfigurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.joran.spi.JoranException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BufferedAppenderTest {

    /** A line of two characters counts as 204 bytes. */
    private static final int FOUR_LINES = 4 * 204;

    private final LoggerContext loggers = new LoggerContext();
    private final Logger log = loggers.getLogger("io.gattway.device");
    private final Logger audit = loggers.getLogger("io.gattway.audit");
    private final CompletableFuture<Void> stalled = new CompletableFuture<>();
    private final CompletableFuture<Void> flowing = new CompletableFuture<>();
    private final ByteArrayOutputStream pipe = new ByteArrayOutputStream() {
        @Override
        public synchronized void write(byte[] bytes, int offset, int length) {
            stalled.complete(null);
            flowing.join();
            super.write(bytes, offset, length);
        }
    };

    @BeforeEach
    void start() {
        loggers.setMDCAdapter(new LogbackMDCAdapter());
    }

    @AfterEach
    void stop() {
        flowing.complete(null);
        loggers.stop();
    }

    @Test
    void aFullBufferDropsOtherLinesFirstKeepsTheOrderAndSaysWhatWasLost() {
        long auditDrops = LineKind.AUDIT.dropped();
        long otherDrops = LineKind.OTHER.dropped();
        stall("%msg%n", FOUR_LINES);
        log.info("o1");
        audit.info("a1");
        log.info("o2");
        log.info("o3");
        log.info("o4");
        audit.info("a2");

        assertThat(written()).containsExactly("first", "o1", "a1", "o2", lost(0, 2), "a2");
        assertThat(LineKind.AUDIT.dropped()).isEqualTo(auditDrops);
        assertThat(LineKind.OTHER.dropped()).isEqualTo(otherDrops + 2);
    }

    @Test
    void auditLinesAreDroppedOnlyWhenNothingElseIsLeft() {
        long auditDrops = LineKind.AUDIT.dropped();
        stall("%msg%n", FOUR_LINES);
        log.info("o1");
        for (int i = 1; i <= 6; i++) {
            audit.info("a{}", i);
        }

        assertThat(written()).containsExactly("first", "a1", "a2", "a3", lost(2, 1), "a4");
        assertThat(LineKind.AUDIT.dropped()).isEqualTo(auditDrops + 2);
    }

    @Test
    void theBoundIsInBytesAndCountsStackTraces() {
        stall("%msg%n", FOUR_LINES);
        log.info("x".repeat(FOUR_LINES));
        log.info("o1", new IllegalStateException());
        log.info("o2");
        assertThat(written()).containsExactly("first", lost(0, 2), "o2");
    }

    @Test
    void aLineKeepsItsThreadContextAndCaller() {
        stall("%thread %X{who} %method %msg%n", 1 << 20);
        loggers.getMDCAdapter().put("who", "me");
        var changing = new StringBuilder("before");
        log.info("{}", changing);
        changing.append(" and after");
        loggers.getMDCAdapter().clear();

        assertThat(written())
                .endsWith(Thread.currentThread().getName() + " me aLineKeepsItsThreadContextAndCaller before");
    }

    @Test
    void aUsersOwnAppendersAreBufferedAlsoAfterAReload(@TempDir Path folder) throws JoranException {
        configure(folder.resolve("first.log"));
        LogBuffering.install(loggers);
        LogBuffering.install(loggers);
        for (String name : List.of("first.log", "second.log")) {
            assertThat(audit.getAppender("file"))
                    .isInstanceOf(BufferedAppender.class)
                    .isSameAs(log.getAppender("file"));
            audit.info("a1");
            log.info("o1");
            loggers.reset();
            assertThat(folder.resolve(name)).hasContent("a1\no1");
            configure(folder.resolve("second.log"));
        }
    }

    private void configure(Path file) throws JoranException {
        var configurator = new JoranConfigurator();
        configurator.setContext(loggers);
        configurator.doConfigure(new ByteArrayInputStream("""
                <configuration>
                  <appender name="file" class="ch.qos.logback.core.FileAppender">
                    <file>%s</file>
                    <encoder><pattern>%%msg%%n</pattern></encoder>
                  </appender>
                  <logger name="io.gattway.audit"><appender-ref ref="file"/></logger>
                  <logger name="io.gattway.device"><appender-ref ref="file"/></logger>
                </configuration>""".formatted(file).getBytes(UTF_8)));
    }

    /** Leaves the writer stuck in the line "first". */
    private void stall(String pattern, long capacity) {
        var encoder = new PatternLayoutEncoder();
        encoder.setContext(loggers);
        encoder.setPattern(pattern);
        encoder.start();
        var target = new OutputStreamAppender<ILoggingEvent>();
        target.setContext(loggers);
        target.setEncoder(encoder);
        target.setOutputStream(pipe);
        target.start();
        var buffered = new BufferedAppender(loggers, target, capacity, ofMinutes(1));
        buffered.start();
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(buffered);
        log.info("first");
        stalled.join();
    }

    private List<String> written() {
        flowing.complete(null);
        loggers.stop();
        return pipe.toString(UTF_8).lines().toList();
    }

    private static String lost(int audit, int other) {
        return "Lines were lost because this log could not be written fast enough: audit=%d other=%d"
                .formatted(audit, other);
    }
}
