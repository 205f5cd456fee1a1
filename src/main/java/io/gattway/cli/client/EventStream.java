package io.gattway.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** One connection's Server-Sent Events. It reads ahead only a little, so a slow reader gets the gateway's gaps. */
public final class EventStream implements AutoCloseable {

    /** Four of the gateway's default heartbeats. */
    private static final Duration LONGEST_SILENCE = ofSeconds(60);

    private static final int READ_AHEAD = 256;
    private static final JsonNode END = MissingNode.getInstance();

    private final InputStream body;
    private final BlockingQueue<JsonNode> events = new ArrayBlockingQueue<>(READ_AHEAD);
    private final Thread reader;
    private volatile long lastHeard = System.nanoTime();
    private boolean ended;

    public EventStream(InputStream body) {
        this.body = body;
        this.reader = Futures.inBackground(this::read);
    }

    /** Empty if nothing comes in time, or the stream has ended. */
    Optional<JsonNode> next(Duration limit) {
        try {
            JsonNode event = events.poll(limit.toMillis(), TimeUnit.MILLISECONDS);
            if (event == null) {
                ended |= System.nanoTime() - lastHeard > LONGEST_SILENCE.toNanos();
            } else if (event.isMissingNode()) {
                ended = true;
            } else {
                return Optional.of(event);
            }
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Failure.of(ExitCode.FAILED, "interrupted", "The command was interrupted.");
        }
    }

    /** Takes the events that have arrived already. */
    public void drain(Consumer<JsonNode> action) {
        Stream.generate(() -> next(Duration.ZERO))
                .limit(READ_AHEAD)
                .takeWhile(Optional::isPresent)
                .forEach(event -> event.ifPresent(action));
    }

    /** Whether all is taken, and the connection has closed or gone silent. */
    boolean hasEnded() {
        return ended;
    }

    private void read() {
        try {
            readEvents(new BufferedReader(new InputStreamReader(body, UTF_8)));
            events.put(END);
        } catch (InterruptedException e) {
            // Closed: nobody waits for the rest.
        }
    }

    private void readEvents(BufferedReader lines) throws InterruptedException {
        var data = new StringBuilder();
        try {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                lastHeard = System.nanoTime();
                if (line.startsWith("data:")) {
                    data.append(line, "data:".length(), line.length()).append('\n');
                } else if (line.isEmpty()) {
                    if (JsonTrees.parse(data.toString()).orElse(null) instanceof ObjectNode event) {
                        events.put(event);
                    }
                    data.setLength(0);
                }
            }
        } catch (IOException e) {
            // A broken connection is an end like any other. An event that it cuts short comes again on resuming.
        }
    }

    @Override
    public void close() {
        reader.interrupt();
        try {
            body.close();
        } catch (IOException e) {
            // Nothing more was wanted from it.
        }
    }
}
