package io.gattway.cli.command;

import io.gattway.cli.client.ApiRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of any call that waits in a device's queue. */
final class CallOptions {

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The limit for finding, connecting and the call itself (default: 30s; at most 1h).")
    @Nullable
    Duration timeout;

    @Option(names = "--priority", paramLabel = "LEVEL", description = "high, normal or low.")
    @Nullable
    String priority;

    ApiRequest applyTo(ApiRequest call) {
        return call.within(timeout).with("priority", priority);
    }
}
