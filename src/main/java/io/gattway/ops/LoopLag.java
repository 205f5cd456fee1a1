package io.gattway.ops;

import io.gattway.loop.Loop;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.resources.LoopResources;

/** Measures how late the I/O thread runs a task and gets the loop's lock. Every client waits that long too. */
@Component
final class LoopLag implements AutoCloseable {

    private static final Duration PERIOD = Duration.ofMillis(100);
    private static final Duration[] BUCKETS = LongStream.of(1, 5, 10, 25, 50, 100, 250, 1_000, 5_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final Loop loop;
    private final Scheduler ioThread;
    private final Timer lag;
    private final Disposable.Swap next = Disposables.swap();

    @Autowired
    LoopLag(Loop loop, LoopResources ioThread, MeterRegistry registry) {
        this(
                loop,
                Schedulers.fromExecutorService(
                        ioThread.onServer(LoopResources.DEFAULT_NATIVE).next()),
                registry);
    }

    LoopLag(Loop loop, Scheduler ioThread, MeterRegistry registry) {
        this.loop = loop;
        this.ioThread = ioThread;
        this.lag = Timer.builder("gattway.loop.lag")
                .description("How late the I/O thread runs a task and gets the lock on the state")
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    /** The start itself keeps the thread busy, and is no reason for an alert. */
    @EventListener(ApplicationReadyEvent.class)
    void start() {
        probeLater();
    }

    @Override
    public void close() {
        next.dispose();
    }

    /** Each probe sets the next, so none pile up behind a stall. The thread's own timer spares a hand-over. */
    private void probeLater() {
        long due = loop.ticks() + PERIOD.toNanos();
        next.replace(ioThread.schedule(
                () -> {
                    lag.record(Math.max(0, loop.call(loop::ticks) - due), TimeUnit.NANOSECONDS);
                    probeLater();
                },
                PERIOD.toNanos(),
                TimeUnit.NANOSECONDS));
    }
}
