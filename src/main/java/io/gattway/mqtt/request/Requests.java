package io.gattway.mqtt.request;

import static java.util.function.Predicate.not;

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
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.request.Callers.Caller;
import io.gattway.mqtt.request.Redeliveries.Taken;
import io.gattway.web.rpc.RpcEndpoint;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs what comes in as JSON-RPC, under the same rules as on a socket, and sends the replies. */
public final class Requests {

    /** With more replies waiting than this, no request is taken. */
    private static final int MAX_UNSENT = 4 * 1024 * 1024;

    /** A call's own claim on memory covers so much. */
    private static final int MAX_CORRELATION = 256;

    /** What is known of the devices' fields. It is asked on the loop. */
    public interface Fields {

        /** It changes whenever a caller may have changed the field. */
        long writes(DeviceAddress device, String field);

        /** Whether the device's state has the field with a value that fails this test. */
        boolean contradicts(DeviceAddress device, String field, BiPredicate<FieldInfo, Object> test);
    }

    private final Loop loop;
    private final RequestSettings settings;
    private final RpcEndpoint endpoint;
    private final Fields fields;
    private final Tally tally;
    private final Pool.Account account;
    private final MessageQueue replies;
    private final Redeliveries redeliveries;
    private final Callers callers;
    private final Answer.Shared answers;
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
        this.answers = new Answer.Shared(loop, endpoint, replies, () -> haveStreamsClosed);
    }

    /**
     * Requests are parsed off the loop, on the thread that reads the broker.
     *
     * @param isOurs is asked on the loop. A request that comes while it is false is another gateway's to run.
     */
    public void listenOn(BrokerSession session, BooleanSupplier isOurs) {
        Topics topics = settings.topics();
        session.subscribeAside(
                new TopicFilter(topics.rpc(), true), message -> take(Request.ofCall(message, endpoint), isOurs));
        session.subscribeAside(topics.sets(), message -> take(Request.ofSet(message, topics), isOurs));
    }

    /** The gateway is stopping, so each subscription ends once it has passed on what it holds. */
    public void streamsClosed() {
        haveStreamsClosed = true;
    }

    /** Use it on the loop. */
    public void stop() {
        callers.endAll(Gateway.shuttingDown());
    }

    /** Another gateway takes the requests from now on, and knows nothing of the subscriptions. Use it on the loop. */
    public void passOn() {
        callers.endAll(Gateway.shuttingDown()
                .code()
                .because("Another gateway of the fleet has taken over MQTT. Subscribe again."));
    }

    /** Gives the number of replies that were waiting for the broker. Use it on the loop. */
    public int dropReplies() {
        return replies.clear();
    }

    private void take(Request request, BooleanSupplier isOurs) {
        // That is how a retained command is cleared.
        if (!request.message().payload().isEmpty()) {
            loop.call(() -> isOurs.getAsBoolean() ? admit(request) : Optional.<Runnable>empty())
                    .ifPresent(Runnable::run);
        }
    }

    /** Gives what starts the request, unless it has been dealt with. */
    private Optional<Runnable> admit(Request request) {
        Received message = request.message();
        if (replies.weight() > MAX_UNSENT) {
            tally.count(Drop.OVERLOAD);
            return Optional.empty();
        }
        String asked = message.responseTopic();
        String topic = asked != null && settings.allowsReplyTo(asked) ? asked : message.topic() + "/reply";
        Consumer<byte[]> answer = json -> replies.add(new Message(topic, Bytes.of(json), false, message.correlation()));
        try {
            check(request);
            Optional<Taken> earlier = earlierDeliveryOf(request);
            if (earlier.isEmpty()) {
                return Optional.of(prepare(request, topic));
            }
            tally.count(Drop.REDELIVERED);
            // While the first is still running, its reply serves both.
            earlier.map(Taken::reply)
                    .filter(not(Bytes::isEmpty))
                    .map(Replies::repeated)
                    .ifPresent(answer);
        } catch (GattException refusal) {
            answer.accept(endpoint.refusal(request.json(), refusal));
        }
        return Optional.empty();
    }

    private void check(Request request) {
        Received message = request.message();
        if (message.retained()) {
            tally.count(Drop.RETAINED, 1, "Its topic is " + Text.quote(message.topic()) + ".");
            throw GattException.invalid(
                    "A retained command is never run, as it would be run again at each connect. Clear it, and send it without that flag.");
        }
        if (message.responseTopic() != null && !settings.allowsReplyTo(message.responseTopic())) {
            throw GattException.invalid(
                    "The response topic may be none of a gateway's, Home Assistant's or the broker's own, and has 128 characters at most.");
        }
        if (message.correlation() != null && message.correlation().length() > MAX_CORRELATION) {
            throw GattException.invalid("The correlation data has %d bytes at most.".formatted(MAX_CORRELATION));
        }
        Optional.ofNullable(request.set()).flatMap(SetCommand::fault).ifPresent(fault -> {
            throw fault;
        });
    }

    private Optional<Taken> earlierDeliveryOf(Request request) {
        Object key = request.key();
        if (key == null || !request.message().mayBeRedelivered()) {
            return Optional.empty();
        }
        SetCommand set = request.set();
        return redeliveries
                .find(key, Redeliveries.digestOf(request.message()))
                .filter(earlier -> !earlier.hasEnded()
                        || set == null
                        || !fields.contradicts(DeviceAddress.parse(set.device()), set.field(), set::isSatisfiedBy));
    }

    private Runnable prepare(Request request, String topic) {
        Received message = request.message();
        Caller caller = callers.admit(topic, request.subscribes());
        Optional<Object> key = Optional.ofNullable(request.key());
        key.ifPresent(redeliveries::forget);
        Optional<Taken> taken = key.filter(any -> message.mayBeRedelivered())
                .map(known -> redeliveries.note(known, Redeliveries.digestOf(message)));
        boolean onlySubscribes = request.onlySubscribes();
        var answer = new Answer(answers, topic, message.correlation(), reply -> {
            taken.ifPresent(first -> {
                first.ended(reply);
                if (onlySubscribes) {
                    List<String> opened = Replies.subscriptionsIn(first.reply());
                    first.isUndoneWhen(() -> !caller.hasAll(opened));
                }
            });
            caller.answered();
        });
        return () -> {
            Claim memory = account.newClaim();
            try {
                memory.force(request.json().length);
                caller.dispatcher().start(request.json(), memory, answer);
            } finally {
                memory.release();
            }
            // The set is in the device's queue by now, so any further write comes after it.
            Optional.ofNullable(request.set())
                    .ifPresent(
                            set -> loop.execute(() -> taken.ifPresent(first -> first.isUndoneWhen(writtenSince(set)))));
        };
    }

    private BooleanSupplier writtenSince(SetCommand set) {
        DeviceAddress device = DeviceAddress.parse(set.device());
        String field = set.field();
        long writes = fields.writes(device, field);
        return () -> fields.writes(device, field) != writes;
    }
}
