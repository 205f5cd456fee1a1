package io.gattway.ops;

import static java.time.Duration.ofMillis;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.testing.VirtualTime;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The I/O thread has a clock of its own here, so that it can fall behind. */
class LoopLagTest {

    private final VirtualTime time = new VirtualTime(1);
    private final VirtualTimeScheduler ioThread = VirtualTimeScheduler.create();
    private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
    private final LoopLag probe = new LoopLag(time.loop, ioThread, registry);
    private final Timer lag = registry.get("gattway.loop.lag").timer();

    @BeforeEach
    void start() {
        probe.start();
    }

    @Test
    void aThreadThatIsOnTimeHasNoLagAndIsProbedUntilTheEnd() {
        for (int i = 0; i < 10; i++) {
            probeAfter(100);
        }
        probe.close();
        probeAfter(100);
        assertThat(lag.count()).isEqualTo(10);
        assertThat(lag.totalTime(MILLISECONDS)).isZero();
    }

    @Test
    void aStallIsOneSampleOfItsLength() {
        probeAfter(3100);
        probeAfter(100);
        assertThat(lag.count()).isEqualTo(2);
        assertThat(lag.totalTime(MILLISECONDS)).isEqualTo(3000);
    }

    @Test
    void theWaitForTheLockCounts() throws InterruptedException {
        time.pass(ofMillis(100));
        var prober = new Thread(() -> ioThread.advanceTimeBy(ofMillis(100)));
        time.loop.execute(() -> {
            prober.start();
            Awaitility.await().until(() -> prober.getState() == Thread.State.WAITING);
            time.pass(ofMillis(700));
        });
        prober.join();
        assertThat(lag.totalTime(MILLISECONDS)).isEqualTo(700);
    }

    private void probeAfter(long millis) {
        time.pass(ofMillis(millis));
        ioThread.advanceTimeBy(ofMillis(100));
    }
}
