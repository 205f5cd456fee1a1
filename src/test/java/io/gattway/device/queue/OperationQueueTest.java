package io.gattway.device.queue;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.device.OperationKind;
import io.gattway.device.Priority;
import io.gattway.device.QueueSettings;
import io.gattway.device.Result;
import io.gattway.device.Telemetry;
import io.gattway.device.link.Session;
import io.gattway.device.link.SessionSource;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Leases;
import io.gattway.testing.Pending;
import io.gattway.testing.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** The queue alone, on a link that the test makes and with operations that only take time. */
class OperationQueueTest implements SessionSource {

    private static final String NO_LINK = "There is no link.";

    private final VirtualTime time = new VirtualTime(1);
    private final Leases uses = new Leases(time.loop, () -> {});
    private final Sinks.One<Session> link = Sinks.one();
    private final OperationQueue queue =
            new OperationQueue(time.loop, new QueueSettings(3, 3, ofSeconds(3)), new Telemetry() {}, this);
    private final List<String> started = new ArrayList<>();
    private Session session;

    @Test
    void callsWaitForTheLinkAndThenRunOneAtATimeByPriority() {
        submit("low", Priority.LOW);
        submit("normal", Priority.NORMAL);
        submit("high", Priority.HIGH);
        assertThat(submit("fourth", Priority.HIGH).failure().code()).isEqualTo(ErrorCode.QUEUE_FULL);
        assertThat(uses.any()).isTrue();

        session = new Session(null, AttributeTable.of(new DeviceAddress(1), List.of()), Mono.never());
        link.tryEmitValue(session);
        assertThat(started).containsExactly("high");
        time.pass(ofSeconds(3));
        assertThat(started).containsExactly("high", "normal", "low");
        assertThat(uses.any()).isFalse();
    }

    @Test
    void aCallWhoseLinkNeverComesFailsWithTheLinksExplanation() {
        assertThat(submit("read", Priority.NORMAL).failure().detail()).isEqualTo(NO_LINK);
        assertThat(started).isEmpty();
        assertThat(uses.any()).isFalse();
    }

    private Pending<Result> submit(String name, Priority priority) {
        var operation = new Operation() {
            @Override
            public OperationKind kind() {
                return OperationKind.DELAY;
            }

            @Override
            public Mono<Result> prepare(Turn turn) {
                started.add(name);
                return turn.pause(ofSeconds(1)).then(Mono.empty());
            }
        };
        return time.start(time.loop.enter(() -> queue.submit(operation, CallOptions.DEFAULT.withPriority(priority))));
    }

    @Override
    public Optional<Session> session() {
        return Optional.ofNullable(session);
    }

    @Override
    public Mono<Session> ready() {
        return link.asMono();
    }

    @Override
    public Leases uses() {
        return uses;
    }

    @Override
    public GattException explainTimeout(Duration timeout) {
        return ErrorCode.DEVICE_UNREACHABLE.because(NO_LINK);
    }

    @Override
    public GattException blameBond(GattException failure) {
        return failure;
    }

    @Override
    public boolean wasDroppedOnPurpose() {
        return false;
    }
}
