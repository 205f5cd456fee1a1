package io.gattway.cli.command.value;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.CallOptions;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.ValueText;
import io.gattway.gatt.Bytes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "read",
        description = "Read a characteristic or a descriptor.",
        footer = {
            "  gattway read Lamp fff2",
            "  gattway read 'Heart strap' body_sensor_location",
            "  gattway read C0:FF:EE:00:00:05 2a19:1          The second of two twins",
            "  gattway read C0:FF:EE:00:00:05 2a56:0/2901     A descriptor",
            "  gattway read C0:FF:EE:00:00:03 fff2 --format uint8",
            "  gattway read C0:FF:EE:00:00:03 fff3 --raw > colour.bin"
        })
public final class ReadCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = Target.DEVICE_OR_PATH_HELP)
    String device = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "ATTRIBUTE", description = Target.ATTRIBUTE_HELP)
    @Nullable
    String attribute;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "Decode as uint8, int16be, float32, utf8 and so on.")
    @Nullable
    String format;

    @Option(names = "--offset", paramLabel = "N", description = "Read from this byte on.")
    @Nullable
    String offset;

    @Option(names = "--max-age", paramLabel = "TIME", description = "Take the last known value, if it is no older.")
    @Nullable
    Duration maxAge;

    @Option(names = "--raw", description = "Print the bytes themselves, to a file or a pipe.")
    boolean raw;

    @Option(names = "--force", description = "Send it though the properties rule it out, or the setup has failed.")
    boolean force;

    @Mixin
    CallOptions options = new CallOptions();

    @Override
    public void run() {
        Target target = Target.parse(device, attribute);
        if (raw) {
            if (wantsJson() || format != null) {
                throw Failure.usage("--raw cannot go with --json or --format.");
            }
            terminal().requireRedirected();
        }
        ChosenDevice chosen = device(target.device());
        JsonNode value = call(
                "Reading",
                chosen,
                route -> options.applyTo(ApiRequest.get(route + "/" + target.attribute() + "/value"))
                        .with("format", format)
                        .with("offset", offset)
                        .with("maxAge", maxAge)
                        .with("force", force ? true : null));
        if (raw) {
            terminal().printRaw(Bytes.parseHex(JsonTrees.text(value, "hex")));
        } else if (wantsJson()) {
            terminal().print(value);
        } else {
            // Asking for the units could open the link that --max-age is meant to spare.
            boolean wantsUnits = value.has("decoded") && format == null && maxAge == null;
            terminal()
                    .print((wantsUnits ? valuesWithUnits(chosen, target.attribute()) : new ValueText(terminal()))
                            .of(value));
        }
    }
}
