package io.gattway.mqtt.request;

import io.gattway.device.Gateway;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.MessageQueue;
import io.gattway.web.rpc.RpcEndpoint;
import io.gattway.web.rpc.RpcReplies;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way back for one message. It lasts as long as the message's subscriptions, so it keeps nothing else of it. */
final class Answer implements RpcReplies {

    /** A broker that refuses a shorter reply does not do so for its size. */
    private static final int LARGE_REPLY = 800;

    /** What all answers work with. */
    record Shared(Loop loop, RpcEndpoint endpoint, MessageQueue replies, BooleanSupplier isStopping) {}

    private final Shared shared;
    private final String topic;
    private final @Nullable Bytes correlation;
    private final Consumer<Bytes> onEnd;

    /** {@code onEnd} is given the reply on the loop, or nothing if there is none. */
    Answer(Shared shared, String topic, @Nullable Bytes correlation, Consumer<Bytes> onEnd) {
        this.shared = shared;
        this.topic = topic;
        this.correlation = correlation;
        this.onEnd = onEnd;
    }

    @Override
    public void reply(byte[] json) {
        Message reply = messageOf(json);
        shared.loop().execute(() -> {
            shared.replies().add(reply, () -> {}, () -> refused(reply.payload()));
            onEnd.accept(reply.payload());
        });
    }

    @Override
    public void endedUnanswered() {
        shared.loop().execute(() -> onEnd.accept(Bytes.EMPTY));
    }

    @Override
    public void send(byte[] json, Runnable onTaken) {
        shared.loop().execute(() -> shared.replies().add(messageOf(json), onTaken, () -> {}));
    }

    /** For any other end than the gateway's, the last event has told the cause. */
    @Override
    public void subscriptionEnded(String subscription) {
        shared.loop().execute(() -> {
            if (shared.isStopping().getAsBoolean()) {
                shared.replies().add(messageOf(Replies.ended(subscription, Gateway.shuttingDown())));
            }
        });
    }

    private void refused(Bytes reply) {
        if (reply.length() > LARGE_REPLY) {
            GattException cause = ErrorCode.LIMIT_REACHED.because(
                    "The request has run, but the broker refused its reply of %d bytes. Ask for less at a time, or raise the broker's limit."
                            .formatted(reply.length()));
            shared.replies().add(messageOf(shared.endpoint().failure(Replies.idOf(reply), cause)));
        }
    }

    private Message messageOf(byte[] json) {
        return new Message(topic, Bytes.of(json), false, correlation);
    }
}
