package io.gattway.cli.client;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Events across connections. When one ends, it connects again and goes on after the last event. */
public final class ResumingStream implements AutoCloseable {

    private static final Duration FIRST_PAUSE = ofMillis(250);
    private static final Duration LONGEST_PAUSE = ofSeconds(5);
    private static final Duration POLL = ofSeconds(1);

    private final ApiClient api;
    private final Supplier<ApiRequest> call;
    private final Consumer<String> notes;
    private final @Nullable Instant end;
    private EventStream stream;
    private @Nullable String lastEventId;

    /** A stream that cannot be opened at first is not tried again. The duration counts from when it is open. */
    public ResumingStream(
            ApiClient api,
            Supplier<ApiRequest> call,
            Consumer<String> notes,
            EventStream opened,
            @Nullable Duration duration) {
        this.api = api;
        this.call = call;
        this.notes = notes;
        this.stream = opened;
        this.end = duration == null ? null : Instant.now().plus(duration);
    }

    /** Empty when the time is up. If it is up during an outage, this fails, as events may be missing. */
    public Optional<JsonNode> next() {
        while (!atMost(POLL).isZero()) {
            Optional<JsonNode> event = stream.next(atMost(POLL));
            if (event.isPresent()) {
                lastEventId = event.get().path("id").stringValueOpt().orElse(lastEventId);
                return event;
            }
            if (stream.hasEnded()) {
                stream.close();
                notes.accept("The stream has ended. Reconnecting.");
                stream = reopen();
                notes.accept("Reconnected.");
                if (lastEventId == null) {
                    // With no id to resume from, the gateway cannot know that anything was missed.
                    return Optional.of(JsonTrees.object()
                            .put("type", "gap")
                            .put(
                                    "at",
                                    Instant.now().truncatedTo(ChronoUnit.MILLIS).toString())
                            .put("reason", "not-resumed"));
                }
            }
        }
        return Optional.empty();
    }

    private EventStream reopen() {
        Duration pause = FIRST_PAUSE;
        while (true) {
            LockSupport.parkNanos(atMost(pause).toNanos());
            requireTimeLeft();
            CompletableFuture<EventStream> opening = api.open(call.get().header("Last-Event-ID", lastEventId));
            while (!Futures.endsWithin(opening, atMost(POLL))) {
                requireTimeLeft();
            }
            try {
                return Futures.join(opening);
            } catch (Failure failure) {
                if (!failure.mayPass()) {
                    throw failure;
                }
            }
            pause = shorter(pause.multipliedBy(2), LONGEST_PAUSE);
        }
    }

    private void requireTimeLeft() {
        if (atMost(POLL).isZero()) {
            throw Failure.of(
                    ExitCode.NO_GATEWAY,
                    Failure.NO_ANSWER,
                    "The time was up before the stream was back, so its last events may be missing.");
        }
    }

    /** So long, or as much of it as is left. */
    private Duration atMost(Duration wait) {
        Duration left = end == null ? wait : Duration.between(Instant.now(), end);
        return left.isNegative() ? Duration.ZERO : shorter(wait, left);
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }

    @Override
    public void close() {
        stream.close();
    }
}
