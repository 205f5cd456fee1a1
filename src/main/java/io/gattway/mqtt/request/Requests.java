package io.gattway.mqtt.request;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Permit;
import io.gattway.codec.field.FieldInfo;
import io.gattway.device.Gateway;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.MessageQueue;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.Tally;
import io.gattway.mqtt.broker.Tally.Drop;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.mqtt.request.Callers.Caller;
import io.gattway.mqtt.request.Redeliveries.Taken;
import io.gattway.web.rpc.RpcEndpoint;
import io.gattway.web.rpc.RpcReplies;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs what comes in as JSON-RPC, under the same rules as on a socket, and sends the replies. */
public final class Requests {

    /** With more replies waiting than this, no request is taken. */
    private static final int MAX_UNSENT = 4 * 1024 * 1024;

    /** What is known of the devices' fields. It is asked on the loop. */
    public interface Fields {

        Optional<FieldInfo> writable(DeviceAddress device, String field);

        Optional<Object> valueOf(DeviceAddress device, String field);
    }

    /**
     * A message as a JSON-RPC request.
     *
     * @param key what an earlier delivery of it would be remembered under; absent if running it twice does no harm
     * @param isStillMeant tells a repetition that is meant from a redelivery. It is asked on the loop.
     */
    // Requests are never compared.
    @SuppressWarnings("ArrayRecordComponent")
    private record Request(
            Received message,
            byte[] json,
            String usualReplyTopic,
            @Nullable Object key,
            Predicate<Taken> isStillMeant) {}

    private final Loop loop;
    private final RequestSettings settings;
    private final RpcEndpoint endpoint;
    private final Fields fields;
    private final Tally tally;
    private final Pool.Account account;
    private final MessageQueue replies;
    private final Redeliveries redeliveries;
    private final Callers callers;
    private volatile boolean haveStreamsClosed;

    /** All of MQTT has one account in the pool, as it has one connection. */
    public Requests(
            Loop loop,
            RequestSettings settings,
            RpcEndpoint endpoint,
            Permit permit,
            Fields fields,
            Outbox outbox,
            Tally tally,
            Pool pool) {
        Pool.Account own = pool.newAccount();
        this.loop = loop;
        this.settings = settings;
        this.endpoint = endpoint;
        this.fields = fields;
        this.tally = tally;
        this.account = own;
        this.replies = new MessageQueue(outbox, tally, own.newClaim());
        this.redeliveries = new Redeliveries(loop, settings.redeliveryWindow(), own.newClaim());
        this.callers = new Callers(
                loop,
                () -> endpoint.open(permit, own),
                endpoint.limits().maxSockets(),
                settings.subscriptionTimeout(),
                (topic, subscription, cause) -> replies.add(Message.of(topic, Replies.ended(subscription, cause))));
    }

    /** Requests are parsed off the loop, on the thread that reads the broker. */
    public void listenOn(BrokerSession session) {
        session.subscribeAside(new TopicFilter(settings.topics().rpc(), true), this::rpcReceived);
        session.subscribeAside(settings.topics().sets(), this::setReceived);
    }

    /** The gateway is stopping, so each subscription ends once it has passed on what it holds. */
    public void streamsClosed() {
        haveStreamsClosed = true;
    }

    /** Use it on the loop. */
    public void stop() {
        callers.endAll(Gateway.shuttingDown());
    }

    private void rpcReceived(Received message) {
        byte[] json = message.payload().toArray();
        Bytes key = message.mayBeRedelivered() && endpoint.hasEffects(json) ? Redeliveries.digestOf(message) : null;
        take(new Request(message, json, message.topic() + "/reply", key, earlier -> false), null);
    }

    /** Only a field's last value is remembered, so on, off and on again are three commands. */
    private void setReceived(Received message) {
        String id = settings.topics().idIn(message.topic());
        String field = message.topic().substring(message.topic().lastIndexOf('/') + 1);
        Optional<DeviceAddress> device = DeviceAddress.tryParse(id);
        FieldInfo known = loop.call(() -> device.flatMap(address -> fields.writable(address, field)))
                .orElse(null);
        var command = SetCommand.of(id, field, message.payload(), known);
        Predicate<Taken> hasChangedSince = earlier -> earlier.hasEnded()
                && device.flatMap(address -> fields.valueOf(address, field))
                        .filter(current -> !command.isSatisfiedBy(current))
                        .isPresent();
        take(
                new Request(message, command.toRequest(), message.topic() + "/reply", message.topic(), hasChangedSince),
                device.isPresent()
                        ? null
                        : GattException.invalid(Text.quote(id) + " is not a device's id, such as c0ffee000003."));
    }

    private void take(Request request, @Nullable GattException fault) {
        // That is how a retained command is cleared.
        if (request.message().payload().isEmpty()) {
            return;
        }
        loop.call(() -> admit(request, fault)).ifPresent(Answer::start);
    }

    private Optional<Answer> admit(Request request, @Nullable GattException fault) {
        Received message = request.message();
        if (replies.weight() > MAX_UNSENT) {
            tally.count(Drop.OVERLOAD);
            return Optional.empty();
        }
        String asked = message.responseTopic();
        String replyTopic = asked != null && settings.allowsReplyTo(asked) ? asked : request.usualReplyTopic();
        var answer = new Answer(request, replyTopic);
        try {
            if (message.retained()) {
                tally.count(Drop.RETAINED, 1, "Its topic is " + Text.quote(message.topic()) + ".");
                throw GattException.invalid(
                        "A retained command is never run, as it would be run again at each connect. Clear it, and send it without that flag.");
            }
            if (asked != null && !asked.equals(replyTopic)) {
                throw GattException.invalid(
                        "The response topic may be none of the gateway's, Home Assistant's or the broker's own, and has 128 characters at most.");
            }
            if (fault != null) {
                throw fault;
            }
            return answer.admit() ? Optional.of(answer) : Optional.empty();
        } catch (GattException refusal) {
            answer.send(endpoint.refusal(request.json(), refusal));
            return Optional.empty();
        }
    }

    /** The way back for one message. */
    private final class Answer implements RpcReplies {

        private final Request request;
        private final String topic;
        private @Nullable Caller caller;
        private @Nullable Taken taken;

        Answer(Request request, String topic) {
            this.request = request;
            this.topic = topic;
        }

        /** False for a redelivery. */
        boolean admit() {
            Object key = request.key();
            if (key == null || !request.message().mayBeRedelivered()) {
                Optional.ofNullable(key).ifPresent(redeliveries::forget);
                caller = callers.admit(topic);
                return true;
            }
            Bytes digest = Redeliveries.digestOf(request.message());
            Optional<Taken> earlier =
                    redeliveries.find(key, digest).filter(request.isStillMeant().negate());
            earlier.ifPresentOrElse(this::answerAgain, () -> {
                caller = callers.admit(topic);
                taken = redeliveries.note(key, digest);
            });
            return earlier.isEmpty();
        }

        /** While the first is still running, its reply serves both. */
        private void answerAgain(Taken earlier) {
            tally.count(Drop.REDELIVERED);
            if (!earlier.reply().isEmpty()) {
                send(Replies.repeated(earlier.reply()));
            }
        }

        void start() {
            Claim memory = account.newClaim();
            try {
                memory.force(request.json().length);
                requireNonNull(caller).dispatcher().start(request.json(), memory, this);
            } finally {
                memory.release();
            }
        }

        @Override
        public void reply(byte[] json) {
            loop.execute(() -> {
                send(json);
                ended(json);
            });
        }

        @Override
        public void endedUnanswered() {
            loop.execute(() -> ended(new byte[0]));
        }

        @Override
        public void send(byte[] json, Runnable onTaken) {
            loop.execute(() -> replies.add(messageOf(json), onTaken));
        }

        /** For any other end than the gateway's, the last event has told the cause. */
        @Override
        public void subscriptionEnded(String subscription) {
            loop.execute(() -> {
                if (haveStreamsClosed) {
                    send(Replies.ended(subscription, Gateway.shuttingDown()));
                }
            });
        }

        void send(byte[] json) {
            replies.add(messageOf(json));
        }

        private Message messageOf(byte[] json) {
            return new Message(topic, Bytes.of(json), false, request.message().correlation());
        }

        private void ended(byte[] reply) {
            if (taken != null) {
                taken.ended(Bytes.of(reply));
                if (!taken.reply().isEmpty() && Replies.saysNotSent(reply)) {
                    taken.forget();
                }
            }
            requireNonNull(caller).answered();
        }
    }
}
