package io.gattway.device;

import io.gattway.gatt.Att;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Property;
import java.time.Duration;
import reactor.core.publisher.Mono;

/** Subscribes, writes and collects the reply, with the device to itself throughout. */
final class ExchangeOperation implements Operation {

    private final Step.Exchange exchange;
    private final Device device;
    private final WriteOperation request;

    ExchangeOperation(Step.Exchange exchange, Device device) {
        this.exchange = exchange;
        this.device = device;
        this.request = new WriteOperation(exchange.request(), device);
    }

    @Override
    public OperationKind kind() {
        return OperationKind.EXCHANGE;
    }

    @Override
    public Mono<Void> learn(Turn turn) {
        return request.learn(turn);
    }

    @Override
    public Mono<Result.Value> prepare(Turn turn) {
        Characteristic source = replySource(turn.table());
        source.require(
                "notifications or indications, so it cannot carry a reply; name another with replyFrom",
                Property.NOTIFY,
                Property.INDICATE);
        device.interpreter().intercept(OperationKind.SUBSCRIBE, source, Bytes.EMPTY);
        Mono<Result.Written> write = request.prepare(turn);
        return turn.reserving(ResultWeight.ofValue(longestReply()), Mono.defer(() -> {
            Feed feed = device.feeds().of(source);
            return feed.users()
                    .during(feed.enable(turn).then(converse(turn, feed, write)))
                    .map(reply -> reply.withMeaning(device.interpreter().decode(source, reply.hex())))
                    .doOnNext(turn::collected);
        }));
    }

    private long longestReply() {
        if (exchange.until() instanceof Step.Until.FirstPacket) {
            return Att.MAX_VALUE_LENGTH;
        }
        return exchange.until() instanceof Step.Until.Length until
                ? until.length() + Att.MAX_VALUE_LENGTH
                : device.context().settings().streams().maxMessage().toBytes();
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

    private Mono<Result.Value> converse(Turn turn, Feed feed, Mono<Result.Written> write) {
        // Past the deadline the caller is gone, but a late reply must not reach the next one.
        Mono<Result.Value> givenUp = turn.overdueBy(grace()).then(Mono.empty());
        return Mono.using(
                // It listens before the write, as a reply can overtake the acknowledgement.
                () -> new Reply(device.context(), feed, exchange.until()),
                reply -> write.then(Mono.firstWithSignal(reply.whenComplete(), givenUp))
                        .onErrorResume(GattException.class, failure -> swallowRest(turn, failure))
                        .switchIfEmpty(Mono.error(Turn::stopped)),
                Reply::close);
    }

    /** A reply that was cut short, or one to the chunks sent so far, may go on arriving on the same link. */
    private Mono<Result.Value> swallowRest(Turn turn, GattException failure) {
        boolean replyMayFollow = failure.code() != ErrorCode.LINK_LOST
                && (request.hasDelivered() || explain(failure).outcome().orElseThrow() == Outcome.UNKNOWN);
        return replyMayFollow ? turn.failAndKeep(failure, grace()) : Mono.error(failure);
    }

    private Duration grace() {
        return device.context().settings().queue().lateReplyGrace();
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
