package io.gattway.firmware;

import io.gattway.events.UpdateProblem;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The metrics of updates. The counters are there from the start, or an alert would miss the first failure. */
public final class FirmwareMeters {

    private static final List<String> PROTOCOLS = List.of("smp", "nordic-dfu");
    private static final List<String> OUTCOMES = List.of("done", "failed", "cancelled");

    private final MeterRegistry registry;
    private final AtomicInteger running = new AtomicInteger();
    private final Counter resumes;

    public FirmwareMeters(MeterRegistry registry) {
        this.registry = registry;
        this.resumes = Counter.builder("gattway.firmware.resumes")
                .description("Firmware uploads that were interrupted and taken up again")
                .register(registry);
        Gauge.builder("gattway.firmware.running", running::get)
                .description("Firmware updates under way")
                .register(registry);
        PROTOCOLS.forEach(protocol -> OUTCOMES.forEach(outcome -> endings(protocol, outcome)));
    }

    void started() {
        running.incrementAndGet();
    }

    void stopped() {
        running.decrementAndGet();
    }

    void resumed() {
        resumes.increment();
    }

    void ended(UpdateView update) {
        UpdateProblem problem = update.problem();

        endings(
                        Text.of(update.protocol()),
                        problem != null && problem.code() == ErrorCode.CANCELLED
                                ? "cancelled"
                                : Text.of(update.state()))
                .increment();
    }

    private Counter endings(String protocol, String outcome) {
        return Counter.builder("gattway.firmware.updates")
                .description("Firmware updates that have ended")
                .tags("protocol", protocol, "outcome", outcome)
                .register(registry);
    }
}
