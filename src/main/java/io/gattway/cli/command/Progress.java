package io.gattway.cli.command;

import static java.time.Duration.ofMillis;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.EventStream;
import io.gattway.cli.client.Futures;
import io.gattway.cli.terminal.Terminal;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Keeps a status line up to date during a wait, if somebody is there to see it. */
public final class Progress {

    public static final Duration TICK = ofMillis(100);

    private static final int BAR_WIDTH = 20;

    private Progress() {}

    /** The status is made from the time that has passed. */
    public static <T> T await(Terminal terminal, CompletableFuture<T> work, Function<Duration, String> status) {
        long start = System.nanoTime();
        while (terminal.showsStatus() && !Futures.endsWithin(work, TICK)) {
            terminal.status(status.apply(Duration.ofNanos(System.nanoTime() - start)));
        }
        terminal.clearStatus();
        return Futures.join(work);
    }

    /** Makes a call whose status comes from events. They are asked for only if the status is shown. */
    public static JsonNode follow(
            Terminal terminal,
            ApiClient api,
            ApiRequest call,
            ApiRequest events,
            Consumer<JsonNode> onEvent,
            Function<Duration, String> status) {
        if (!terminal.showsStatus()) {
            return api.send(call);
        }
        // The call must not fail for want of a progress bar.
        try (EventStream stream = api.open(events)
                .exceptionally(failure -> new EventStream(InputStream.nullInputStream()))
                .join()) {
            return await(terminal, api.start(call), elapsed -> {
                stream.drain(onEvent);
                return status.apply(elapsed);
            });
        }
    }

    public static String timer(String activity, Duration elapsed) {
        return activity + "... " + elapsed.toSeconds() + "s";
    }

    public static String bar(long done, long total) {
        int filled = (int) (BAR_WIDTH * Math.min(done, total) / Math.max(1, total));
        return "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
    }
}
