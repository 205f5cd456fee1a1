package io.gattway.fleet.carrying;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gattway.calls.Content;
import io.gattway.device.Result;
import io.gattway.events.Event;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Reply;
import io.gattway.fleet.streams.RelayedEvents;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.util.RawValue;

/** How the end of a call passes between gateways, so that every transport gives it as it would give its own. */
final class Answers {

    private enum Form {
        NOTHING,
        JSON,
        /** A client may ask for its raw bytes. */
        VALUE,
        YAML,
        STREAM,
        CHANNEL,
        PROBLEM
    }

    private record Head(Form form, @Nullable String layout) {}

    private record Problem(String code, String detail, Map<String, Object> facts) {}

    record OfferedChannel(CarriedChannels.Offer offer, Flux<byte[]> items) {}

    private Answers() {}

    static Reply of(@Nullable Object result) {
        if (result instanceof OpenStream stream) {
            return new Reply(
                    Wire.write(new Head(Form.STREAM, stream.layout()), new byte[0]),
                    stream.events().map(Event::json));
        }
        if (result instanceof Content.Yaml yaml) {
            return reply(Form.YAML, yaml.text().getBytes(UTF_8));
        }
        return result == null
                ? reply(Form.NOTHING, new byte[0])
                : reply(result instanceof Result.Value ? Form.VALUE : Form.JSON, Json.write(result));
    }

    static Reply ofChannel(CarriedChannels.Offer offer, Flux<byte[]> items) {
        return new Reply(Wire.write(new Head(Form.CHANNEL, null), Json.write(offer)), items);
    }

    static Reply ofFailure(GattException failure) {
        return reply(Form.PROBLEM, Json.write(new Problem(Text.of(failure.code()), failure.detail(), failure.facts())));
    }

    /** {@code unreadable} is the failure for an answer of a release that this one does not understand. */
    static Mono<Object> read(String gateway, Reply reply, Supplier<GattException> unreadable) {
        Wire.Split parts = Wire.split(reply.head());
        Head head = Wire.read(parts.head(), Head.class).orElseThrow(unreadable);
        byte[] body = parts.rest();
        return switch (head.form()) {
            case NOTHING -> Mono.empty();
            case JSON -> Mono.just(new RawValue(new String(body, UTF_8)));
            case VALUE -> Mono.just(Wire.readValue(body, Result.Value.class).orElseThrow(unreadable));
            case YAML -> Mono.just(new Content.Yaml(new String(body, UTF_8)));
            case STREAM ->
                Mono.just(new OpenStream(gateway, head.layout(), RelayedEvents.read(requireNonNull(reply.items()))));
            case CHANNEL ->
                Mono.just(new OfferedChannel(
                        Wire.readValue(body, CarriedChannels.Offer.class).orElseThrow(unreadable),
                        requireNonNull(reply.items())));
            case PROBLEM ->
                Mono.error(failureOf(Wire.readValue(body, Problem.class).orElseThrow(unreadable)));
        };
    }

    /** A result that has come as JSON, or the same from this gateway, as a value of this type. */
    static <T> Optional<T> as(Object result, Class<T> type) {
        return Wire.readValue(Json.write(result), type);
    }

    private static GattException failureOf(Problem problem) {
        GattException failure = Text.findConstant(ErrorCode.class, problem.code())
                .orElse(ErrorCode.INTERNAL_ERROR)
                .because(problem.detail());
        for (Map.Entry<String, Object> fact : problem.facts().entrySet()) {
            failure = fact.getKey().equals("outcome")
                    ? failure.with(
                            Text.findConstant(Outcome.class, fact.getValue().toString())
                                    .orElse(Outcome.UNKNOWN))
                    : failure.with(fact.getKey(), fact.getValue());
        }
        return failure;
    }

    private static Reply reply(Form form, byte[] body) {
        return Reply.of(Wire.write(new Head(form, null), body));
    }
}
