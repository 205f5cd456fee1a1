package io.gattway.device.operation;

import io.gattway.codec.field.FieldInfo;
import io.gattway.device.Conversation;
import io.gattway.device.Interceptor;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.control.Boost;
import io.gattway.device.queue.Operation;
import io.gattway.device.subscription.DeviceSubscriptions;
import io.gattway.device.value.Interceptors;
import io.gattway.device.value.ValueCache;
import io.gattway.device.value.ValueCodec;
import io.gattway.events.EventHub;
import io.gattway.gatt.Attribute;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** Makes the operation for each step on one device, and hands it the parts that it uses. */
public record Operations(
        Loop loop,
        EventHub events,
        ValueCache values,
        ValueCodec codec,
        Interceptors interceptors,
        DeviceSubscriptions subscriptions,
        WritePlanner planner,
        ReplyLimits replyLimits,
        SetListener sets,
        Boost boost) {

    /** Is told when a client has set a field by its name. */
    public interface SetListener {
        void fieldSet(FieldInfo field, Object value, Duration took);
    }

    public Operation of(Step step) {
        if (step instanceof Step.Read read) {
            return read(read);
        }
        if (step instanceof Step.Write write) {
            return write(write);
        }
        if (step instanceof Step.Exchange exchange) {
            return new ExchangeOperation(
                    exchange, write(exchange.request()), subscriptions, codec, interceptors, loop, replyLimits);
        }
        if (step instanceof Step.Named named) {
            return new ProfileOperation(named, loop, codec, values, this::of, sets);
        }
        return new DelayOperation((Step.Delay) step);
    }

    public Operation batch(List<Step> steps) {
        return new BatchOperation(steps.stream().map(this::of).toList(), values);
    }

    /** {@code isReserved} says that it is for whoever has reserved the device. */
    public <T> ConversationOperation<T> conversation(Function<Conversation, Mono<T>> work, boolean isReserved) {
        return new ConversationOperation<>(work, isReserved, subscriptions, interceptors, values, boost);
    }

    /** Operations that must pass one more check. Nobody is told what they set, as that may be a password. */
    public Operations forRoutine(Interceptor check) {
        Interceptors all = interceptors.and(check);
        return new Operations(
                loop,
                events,
                values,
                codec,
                all,
                subscriptions,
                new WritePlanner(codec, all, planner.tables(), planner.link()),
                replyLimits,
                (field, value, took) -> {},
                boost);
    }

    /** The answer that needs no link, if {@code maxAge} allows one. */
    public Optional<Result.Value> answerFromMemory(Step.Read read, Attribute attribute) {
        return read(read).answerFromMemory(attribute);
    }

    private ReadOperation read(Step.Read read) {
        return new ReadOperation(read, values, codec, interceptors);
    }

    private WriteOperation write(Step.Write write) {
        return new WriteOperation(write, planner, values, loop, events, interceptors.device(), boost);
    }
}
