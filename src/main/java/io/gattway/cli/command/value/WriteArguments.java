package io.gattway.cli.command.value;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.CallOptions;
import io.gattway.cli.command.ValueOptions;
import io.gattway.cli.model.Target;
import io.gattway.gatt.WriteMode;
import java.io.InputStream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The words that say what to write, and where. */
final class WriteArguments {

    /** The most that the API allows. Its default would break off a long transfer halfway. */
    private static final Duration TRANSFER_TIMEOUT = Duration.ofHours(1);

    @Parameters(index = "0", paramLabel = "DEVICE", description = Target.DEVICE_OR_PATH_HELP)
    String device = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "ATTRIBUTE", description = Target.ATTRIBUTE_HELP)
    @Nullable
    String attribute;

    @Parameters(index = "2", arity = "0..1", paramLabel = "HEX", description = "The same as --hex.")
    @Nullable
    String hex;

    @Mixin
    ValueOptions values = new ValueOptions();

    @Option(
            names = "--mode",
            paramLabel = "request|command|reliable",
            description = "The kind of write (default: request where it is allowed).")
    @Nullable
    WriteMode mode;

    @Option(
            names = "--chunk",
            paramLabel = "auto|N",
            description =
                    "Send a series of writes of this size, as more than 512 bytes need. --timeout is then 1h by default.")
    @Nullable
    String chunk;

    @Option(names = "--pace", paramLabel = "TIME", description = "The pause between chunks.")
    @Nullable
    Duration pace;

    @Option(names = "--force", description = "Send it though the properties rule it out, or the setup has failed.")
    boolean force;

    @Mixin
    CallOptions options = new CallOptions();

    Target target() {
        return Target.parse(device, isShifted() ? null : attribute);
    }

    ValueOptions.Value value(InputStream in) {
        return values.read(isShifted() ? attribute : hex, in);
    }

    ApiRequest applyTo(ApiRequest call) {
        if (chunk != null) {
            options.unlessGiven(TRANSFER_TIMEOUT);
        }
        return options.applyTo(call)
                .with("mode", mode)
                .with("chunk", chunk)
                .with("pace", pace)
                .with("force", force ? true : null);
    }

    /** A full path takes the place of two words, so hex comes one earlier. */
    private boolean isShifted() {
        return Target.isFullPath(device) && hex == null;
    }
}
