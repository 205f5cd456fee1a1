package io.gattway.cli.command;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.client.ApiRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of any call that waits in a device's queue. */
public final class CallOptions {

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The limit for finding, connecting and the call itself (default: 30s; at most 1h).")
    @Nullable
    Duration timeout;

    @Option(names = "--priority", paramLabel = "high|normal|low", description = "Its place in the device's queue.")
    @Nullable
    String priority;

    /** For a call that may take longer than the gateway's default. */
    public void unlessGiven(Duration longer) {
        timeout = requireNonNullElse(timeout, longer);
    }

    public ApiRequest applyTo(ApiRequest call) {
        return call.within(timeout).with("priority", priority);
    }
}
