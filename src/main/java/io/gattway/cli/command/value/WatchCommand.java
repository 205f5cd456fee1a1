package io.gattway.cli.command.value;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.client.EventStream;
import io.gattway.cli.client.ResumingStream;
import io.gattway.cli.command.DeviceFilters;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.EventText;
import io.gattway.cli.text.ValueText;
import io.gattway.gatt.AttributePath;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "watch",
        description = "Print notifications, advertisements or all events as they come. It reconnects by itself.",
        footer = {
            "  gattway watch C0:FF:EE:00:00:01 2a37",
            "  gattway watch C0:FF:EE:00:00:01 2a37 --count 10 --json",
            "  gattway watch --advertisements --name bedroom --duration 1m",
            "  gattway watch --events --type connection,pairing"
        })
public final class WatchCommand extends Subcommand {

    @Parameters(index = "0", arity = "0..1", paramLabel = "DEVICE", description = Target.DEVICE_OR_PATH_HELP)
    @Nullable
    String device;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "ATTRIBUTE",
            description = "[SERVICE/]CHARACTERISTIC, whose notifications to watch.")
    @Nullable
    String attribute;

    @Option(
            names = {"-n", "--count"},
            paramLabel = "N",
            description = "Stop after so many.")
    @Nullable
    Long count;

    @Option(
            names = {"-d", "--duration"},
            paramLabel = "TIME",
            description = "Stop after so long.")
    @Nullable
    Duration duration;

    @Option(names = "--delimiter", paramLabel = "HEX", description = "Join notifications into messages that end so.")
    @Nullable
    String delimiter;

    @Option(names = "--force", description = "Ask the radio though the properties rule it out. BlueZ still refuses.")
    boolean force;

    @Option(names = "--timeout", paramLabel = "TIME", description = "The limit for subscribing (default: 30s).")
    @Nullable
    Duration timeout;

    @Option(
            names = {"-e", "--events"},
            description = "Watch all events, or the device's. This starts no scan or subscription.")
    boolean events;

    @Option(names = "--type", paramLabel = "TYPES", description = "Only these events, with commas between them.")
    @Nullable
    String types;

    @Option(
            names = {"-a", "--advertisements"},
            description = "Scan, and watch all advertisements, or the device's. It takes these filters:")
    boolean advertisements;

    @Mixin
    DeviceFilters filters = new DeviceFilters();

    @Override
    public void run() {
        requireOptionsToAgree();
        if (events || advertisements) {
            try (ResumingStream stream =
                    device == null ? openWide(null) : device(device).request(this::openWide)) {
                print(stream, new EventText(new ValueText(terminal()))::full, type -> !type.equals("gap"));
            }
            return;
        }
        Target target = characteristic();
        ChosenDevice chosen = device(target.device());
        try (ResumingStream stream = chosen.request(id -> openNotifications(id, target.attribute()))) {
            ValueText values = wantsJson() ? new ValueText(terminal()) : valuesWithUnits(chosen, target.attribute());
            print(stream, new EventText(values)::brief, "notification"::equals);
        }
    }

    private ResumingStream openWide(@Nullable String only) {
        return open(() -> filters.applyTo(ApiRequest.get(events ? "/events" : "/advertisements"))
                .with("device", only)
                .with("type", types));
    }

    private ResumingStream openNotifications(String id, AttributePath characteristic) {
        return open(() -> ApiRequest.get(ChosenDevice.routeOf(id) + "/" + characteristic + "/notifications")
                .within(timeout)
                .with("delimiter", delimiter)
                .with("force", force ? true : null));
    }

    private void requireOptionsToAgree() {
        boolean notifications = !events && !advertisements;
        refuseIf(events && advertisements, "Give --events or --advertisements, not both.");
        refuseIf(count != null && count < 1, "--count must be 1 or more.");
        refuseIf(duration != null && duration.isZero(), "--duration must be more than 0.");
        refuseIf(types != null && !events, "--type needs --events.");
        refuseIf(!filters.isEmpty() && !advertisements, "The filters of devices need --advertisements.");
        refuseIf(
                !notifications && (attribute != null || delimiter != null || timeout != null || force),
                "An attribute, --delimiter, --force and --timeout are for notifications only.");
    }

    private Target characteristic() {
        if (device == null || (attribute == null && !Target.isFullPath(device))) {
            throw Failure.usage("Say what to watch: a device and a characteristic, --advertisements or --events.");
        }
        Target target = Target.parse(device, attribute);
        refuseIf(target.attribute().descriptor() != null, "A descriptor does not notify. Name its characteristic.");
        return target;
    }

    private ResumingStream open(Supplier<ApiRequest> call) {
        EventStream opened = await("Subscribing", api().open(call.get()));
        return new ResumingStream(api(), call, text -> note(JsonTrees.object(), text), opened, duration);
    }

    private void print(ResumingStream stream, Function<JsonNode, String> text, Predicate<String> isCounted) {
        long left = requireNonNullElse(count, Long.MAX_VALUE);
        while (left > 0 && stream.next().orElse(null) instanceof ObjectNode event) {
            report(event, text.apply(event));
            String type = JsonTrees.text(event, "type");
            // Among all events, it is another stream that ends.
            if (!events && type.equals("problem") && event.path("fatal").asBoolean(false)) {
                throw Failure.ofProblem(event);
            }
            if (isCounted.test(type)) {
                left--;
            }
        }
    }
}
