package io.gattway.device.operation;

import io.gattway.codec.layout.Frame;
import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.ResultWeight;
import io.gattway.device.queue.Turn;
import io.gattway.device.subscription.DeviceSubscriptions;
import io.gattway.device.subscription.Subscription;
import io.gattway.device.value.Interceptors;
import io.gattway.device.value.ValueCodec;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Subscribes, writes and collects the reply, with the device to itself throughout. */
final class ExchangeOperation implements Operation {

    private final Step.Exchange exchange;
    private final WriteOperation request;
    private final DeviceSubscriptions subscriptions;
    private final ValueCodec codec;
    private final Interceptors interceptors;
    private final Loop loop;
    private final ReplyLimits limits;

    ExchangeOperation(
            Step.Exchange exchange,
            WriteOperation request,
            DeviceSubscriptions subscriptions,
            ValueCodec codec,
            Interceptors interceptors,
            Loop loop,
            ReplyLimits limits) {
        this.exchange = exchange;
        this.request = request;
        this.subscriptions = subscriptions;
        this.codec = codec;
        this.interceptors = interceptors;
        this.loop = loop;
        this.limits = limits;
    }

    @Override
    public OperationKind kind() {
        return OperationKind.EXCHANGE;
    }

    @Override
    public boolean needsSetup() {
        return request.needsSetup();
    }

    @Override
    public Mono<Void> learn(Turn turn) {
        return request.learn(turn);
    }

    @Override
    public Mono<Result.Value> prepare(Turn turn) {
        Characteristic source = replySource(turn.table());
        if (!exchange.request().force()) {
            source.require(
                    "notifications or indications, so it cannot carry a reply; name another with replyFrom",
                    Property.NOTIFY,
                    Property.INDICATE);
        }
        interceptors.checkSubscription(source);
        Frame frame = frameOf(source);
        Mono<Result.Written> write = request.prepare(turn);
        return turn.reserving(ResultWeight.ofValue(longestReply(frame)), Mono.defer(() -> {
            Subscription subscription = subscriptions.of(source);
            return subscription
                    .users()
                    .during(subscription.enable(turn).then(converse(turn, subscription, frame, write)))
                    .map(reply -> reply.withMeaning(codec.decode(source, reply.hex())))
                    .doOnNext(turn::collected);
        }));
    }

    /** Null unless a frame is to end the reply. */
    private @Nullable Frame frameOf(Characteristic source) {
        if (exchange.until() instanceof Step.Until.Described described) {
            return Optional.ofNullable(described.reply().frame())
                    .or(() -> codec.frameOf(source))
                    .orElse(null);
        }
        if (exchange.until() instanceof Step.Until.Frame) {
            return codec.requireFrame(source);
        }
        return exchange.until() instanceof Step.Until.FrameOrPacket
                ? codec.frameOf(source).orElse(null)
                : null;
    }

    private long longestReply(@Nullable Frame frame) {
        if (frame == null
                && (exchange.until() instanceof Step.Until.FirstPacket
                        || exchange.until() instanceof Step.Until.FrameOrPacket)) {
            return Att.MAX_VALUE_LENGTH;
        }
        return exchange.until() instanceof Step.Until.Length until
                ? until.length() + Att.MAX_VALUE_LENGTH
                : limits.maxLength();
    }

    private Characteristic replySource(AttributeTable table) {
        Characteristic written = table.resolveCharacteristic(exchange.request().path());
        if (exchange.replyFrom() instanceof Step.ReplySource.Sibling sibling) {
            return sibling.selector().pick(table.serviceOf(written).characteristics(), "characteristic");
        }
        return exchange.replyFrom() instanceof Step.ReplySource.At at
                ? table.resolveCharacteristic(at.path())
                : written;
    }

    private Mono<Result.Value> converse(
            Turn turn, Subscription subscription, @Nullable Frame frame, Mono<Result.Written> write) {
        // Past the deadline the caller is gone, but a late reply must not reach the next one.
        Mono<Result.Value> givenUp = turn.overdueBy(limits.grace()).then(Mono.empty());
        return Mono.using(
                // It listens before the write, as a reply can overtake the acknowledgement.
                () -> new ReplyCollector(loop, subscription, exchange.until(), frame, limits.maxLength()),
                reply -> write.then(Mono.firstWithSignal(reply.whenComplete(), givenUp, unanswered()))
                        .onErrorResume(GattException.class, failure -> swallowRest(turn, failure))
                        .switchIfEmpty(Mono.error(Turn::stopped)),
                ReplyCollector::close);
    }

    /** A device that ignores a command should not hold up all others until the caller's deadline. */
    private Mono<Result.Value> unanswered() {
        Duration timeout = exchange.until() instanceof Step.Until.Described described
                ? described.reply().timeout()
                : null;
        return timeout == null
                ? Mono.never()
                : loop.delay(timeout)
                        .then(Mono.error(() -> ErrorCode.TIMEOUT.because(
                                "The device has not answered the command within " + Text.of(timeout) + ".")));
    }

    /** A reply that was cut short, or one to the chunks sent so far, may go on arriving on the same link. */
    private Mono<Result.Value> swallowRest(Turn turn, GattException failure) {
        boolean replyMayFollow = failure.code() != ErrorCode.LINK_LOST
                && (request.hasDelivered() || explain(failure).outcome().orElseThrow() == Outcome.UNKNOWN);
        return replyMayFollow ? turn.failAndKeep(failure, limits.grace()) : Mono.error(failure);
    }

    @Override
    public GattException explain(GattException failure) {
        return request.explain(failure);
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return request.canRepeatAfter(failure);
    }
}
