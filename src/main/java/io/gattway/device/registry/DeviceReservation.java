package io.gattway.device.registry;

import io.gattway.device.CallOptions;
import io.gattway.device.ConnectionView;
import io.gattway.device.Conversation;
import io.gattway.device.Priority;
import io.gattway.device.Reservation;
import io.gattway.device.link.Connection;
import io.gattway.device.operation.ConversationOperation;
import io.gattway.device.operation.Operations;
import io.gattway.device.queue.OperationQueue;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.function.Function;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One user's hold on a device, during which the queue refuses the others. */
final class DeviceReservation implements Reservation {

    /** The lowest priority comes after all that waits already. */
    private static final CallOptions OPTIONS = new CallOptions(CallOptions.MAX_TIMEOUT, Priority.LOW, null);

    /** The device that is reserved. */
    interface Holder {

        Mono<ConnectionView> dropLink();

        void announce(Payload payload);

        void reservationEnded();
    }

    private final Loop loop;
    private final Connection connection;
    private final OperationQueue queue;
    private final Operations operations;
    private final Holder device;
    private final Disposable keepsDevice;
    private final Sinks.Empty<Void> revocation = Sinks.unsafe().empty();
    private boolean expectsForeignTables;

    DeviceReservation(Loop loop, Connection connection, OperationQueue queue, Operations operations, Holder device) {
        this.loop = loop;
        this.connection = connection;
        this.queue = queue;
        this.operations = operations;
        this.device = device;
        this.keepsDevice = connection.lingerers().take();
    }

    @Override
    public <T> Mono<T> converse(Duration wait, Function<Conversation, Mono<T>> work) {
        return Mono.defer(() -> {
            Sinks.Empty<Void> started = Sinks.unsafe().empty();
            ConversationOperation<T> operation = operations.conversation(
                    conversation -> {
                        started.tryEmitEmpty();
                        return work.apply(conversation);
                    },
                    true);
            Mono<T> late =
                    loop.within(wait, started.asMono(), () -> explainWait(wait)).then(Mono.never());
            return Mono.firstWithSignal(late, queue.submit(operation, OPTIONS).then(operation.result()));
        });
    }

    private GattException explainWait(Duration wait) {
        return queue.isRunning()
                ? ErrorCode.TIMEOUT.because("Earlier calls have kept the device for %s.".formatted(Text.of(wait)))
                : connection.explainTimeout(wait);
    }

    @Override
    public Mono<Void> disconnect() {
        return loop.enter(() -> connection.via().isPresent() ? device.dropLink().then() : Mono.empty());
    }

    @Override
    public void expectForeignTables() {
        expectsForeignTables = true;
    }

    boolean expectsForeignTables() {
        return expectsForeignTables;
    }

    @Override
    public void announce(Payload payload) {
        device.announce(payload);
    }

    @Override
    public Mono<Void> whenRevoked() {
        return revocation.asMono();
    }

    void revoke(GattException cause) {
        revocation.tryEmitError(cause);
    }

    @Override
    public void dispose() {
        if (!keepsDevice.isDisposed()) {
            keepsDevice.dispose();
            device.reservationEnded();
        }
    }
}
