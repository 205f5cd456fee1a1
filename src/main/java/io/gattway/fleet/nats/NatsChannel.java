package io.gattway.fleet.nats;

import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.gatt.Bytes;
import io.nats.client.Connection;
import io.nats.client.Dispatcher;
import io.nats.client.Message;
import java.util.function.Consumer;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** Core NATS. These calls of the library only queue, and drop what a full queue has no room for. */
final class NatsChannel implements Channel {

    private static final int MAX_UNREAD_MESSAGES = 4096;
    private static final int MAX_UNREAD_BYTES = 4 * 1024 * 1024;

    private final Connection connection;
    private final Dispatcher dispatcher;

    NatsChannel(Connection connection) {
        this.connection = connection;
        this.dispatcher = connection.createDispatcher();
        dispatcher.setPendingLimits(MAX_UNREAD_MESSAGES, MAX_UNREAD_BYTES);
    }

    @Override
    public void publish(String subject, Bytes message) {
        unlessClosed(() -> connection.publish(subject, message.toArray()));
    }

    @Override
    public void subscribe(String subject, Consumer<Bytes> handler) {
        unlessClosed(() -> dispatcher.subscribe(subject, message -> handler.accept(payloadOf(message))));
    }

    @Override
    public Mono<Bytes> request(String subject, Bytes message) {
        // Reactor would log a failure that comes after its caller has left.
        return Mono.fromFuture(
                        () -> connection.request(subject, message.toArray()).exceptionally(failure -> null), true)
                .onErrorComplete(IllegalStateException.class)
                .map(NatsChannel::payloadOf)
                .switchIfEmpty(Mono.error(() -> new MessagingFault("No gateway has answered.")));
    }

    @Override
    public void serve(String subject, Function<Bytes, Mono<Bytes>> handler) {
        unlessClosed(() -> dispatcher.subscribe(subject, request -> {
            String replyTo = request.getReplyTo();
            if (replyTo != null) {
                handler.apply(payloadOf(request)).onErrorComplete().subscribe(answer -> publish(replyTo, answer));
            }
        }));
    }

    private static Bytes payloadOf(Message message) {
        byte[] data = message.getData();
        return data == null ? Bytes.EMPTY : Bytes.of(data);
    }

    private static void unlessClosed(Runnable action) {
        try {
            action.run();
        } catch (IllegalStateException closed) {
            // The loss of the connection is told in its own way.
        }
    }
}
