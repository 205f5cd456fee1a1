package io.gattway.ops;

import io.gattway.device.OperationKind;
import io.gattway.device.Telemetry;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Counts what the device manager does. Every label is a constant of an enum, so the series are bounded. */
@Component
final class Meters implements Telemetry {

    private static final Duration[] BUCKETS = LongStream.of(5, 25, 100, 250, 1_000, 2_500, 10_000, 30_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private record Ending(OperationKind kind, @Nullable ErrorCode failure) {}

    private final MeterRegistry registry;
    private final Map<Ending, Timer> operations = new HashMap<>();
    private final Timer queueWait;
    private final Counter notifications;
    private final Counter advertisements;
    private final Counter scanRestarts;

    Meters(MeterRegistry registry) {
        this.registry = registry;
        this.queueWait = Timer.builder("gattway.queue.wait")
                .description("Time from a call's arrival to its turn on the device")
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
        this.notifications = Counter.builder("gattway.notifications")
                .description("Notifications and indications received from devices")
                .register(registry);
        this.advertisements = Counter.builder("gattway.advertisements")
                .description("Advertising reports received")
                .register(registry);
        this.scanRestarts = Counter.builder("gattway.scan.restarts")
                .description("Scans restarted because they had gone silent")
                .register(registry);
    }

    @Override
    public void operationStarted(OperationKind kind, Duration waited) {
        queueWait.record(waited);
    }

    @Override
    public void operationEnded(OperationKind kind, @Nullable ErrorCode failure, Duration took) {
        operations
                .computeIfAbsent(
                        new Ending(kind, failure),
                        ending -> Timer.builder("gattway.operations")
                                .description("Calls to devices, from arrival to answer")
                                .tags("kind", Text.of(kind), "outcome", outcome(failure))
                                .serviceLevelObjectives(BUCKETS)
                                .register(registry))
                .record(took);
    }

    @Override
    public void connectEnded(@Nullable ErrorCode failure) {
        Counter.builder("gattway.connects")
                .description("Attempts to open a link")
                .tag("outcome", outcome(failure))
                .register(registry)
                .increment();
    }

    @Override
    public void linkEnded(DisconnectReason reason) {
        Counter.builder("gattway.disconnects")
                .description("Links that have ended")
                .tag("reason", Text.of(reason))
                .register(registry)
                .increment();
    }

    @Override
    public void notified() {
        notifications.increment();
    }

    @Override
    public void heard() {
        advertisements.increment();
    }

    @Override
    public void scanRestarted() {
        scanRestarts.increment();
    }

    private static String outcome(@Nullable ErrorCode failure) {
        return failure == null ? "success" : Text.of(failure);
    }
}
