package io.gattway.cli.command.settings;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.InputFile;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.SettingsText;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "watches",
        description = "List or change what the gateway follows on a device with no client present.",
        footer = {
            "  gattway watches 'Heart strap' --add heart_rate_measurement",
            "  gattway watches Lamp --add fff2 --every 1m",
            "  gattway watches Lamp --remove fff2"
        })
public final class WatchesCommand extends SettingCommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Option(
            names = "--add",
            paramLabel = "ATTRIBUTE",
            description = "Stay subscribed to this, or read it with --every. It replaces an earlier watch of it.")
    @Nullable
    String add;

    @Option(names = "--steps", paramLabel = "FILE", description = "Add a batch to run with --every: a JSON array.")
    @Nullable
    String steps;

    @Option(names = "--every", paramLabel = "TIME", description = "The time between runs.")
    @Nullable
    Duration every;

    @Option(names = "--force", description = "With --add, send it though the properties rule it out.")
    boolean force;

    @Option(
            names = "--remove",
            paramLabel = "ATTRIBUTE",
            description = "End a watch, by its attribute or by its number in the list.")
    @Nullable
    String remove;

    @Option(names = "--clear", description = "End all of them.")
    boolean clear;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long to wait for the device, to check the attribute (default: 10s).")
    Duration timeout = ofSeconds(10);

    @Override
    public void run() {
        long changes = Stream.of(add != null, steps != null, remove != null, clear)
                .filter(given -> given)
                .count();
        refuseIf(changes > 1, "Give only one of --add, --steps, --remove and --clear.");
        refuseIf(every != null && add == null && steps == null, "--every needs --add or --steps.");
        refuseIf(steps != null && every == null, "--steps needs --every.");
        refuseIf(force && add == null, "--force needs --add.");
        if (changes == 0) {
            print(fetch(DeviceReference.parse(device)));
        } else if (clear) {
            print(store(deviceToChange(device), JsonTrees.object().putNull("watch")));
        } else if (add != null) {
            addPath(Target.parseAttribute(add));
        } else if (steps != null) {
            JsonNode batch = newWatch().set("steps", InputFile.readJson("--steps", steps, environment().in().stream()));
            change(fetchDevice(), watches -> watches.add(batch));
        } else if (remove != null) {
            removeOne(remove);
        }
    }

    private void addPath(AttributePath path) {
        String address = JsonTrees.text(fetchDevice(), "address");
        DeviceAttributes attributes = attributesOf(address);
        attributes.require(path, force ? List.of() : every == null ? List.of("notify", "indicate") : List.of("read"));
        // Connecting may have taken a while, in which the list could have changed.
        change(fetch(new DeviceReference.Address(address)), watches -> {
            watches.removeIf(hasPath(other -> attributes.areSame(path, other)));
            watches.add(newWatch().put("path", path.toString()));
        });
    }

    /** A UUID has four digits or more, and a device at most 64 watches. */
    private void removeOne(String which) {
        AttributePath path = which.matches("[1-9]\\d?") ? null : Target.parseAttribute(which);
        JsonNode before = fetchDevice();
        DeviceAttributes attributes = attributesOf(JsonTrees.text(before, "address"));
        change(before, watches -> {
            if (path == null && Integer.parseInt(which) <= watches.size()) {
                watches.remove(Integer.parseInt(which) - 1);
            } else if (path == null || !watches.removeIf(hasPath(other -> attributes.areSame(path, other)))) {
                throw Failure.of(
                        ExitCode.NOT_FOUND,
                        Text.of(ErrorCode.NOT_FOUND),
                        "The device has no watch %s. 'gattway watches DEVICE' lists them."
                                .formatted(Text.quote(which)));
            }
        });
    }

    private JsonNode fetchDevice() {
        return fetchToChange(DeviceReference.parse(device));
    }

    /** The API takes only the whole list. */
    private void change(JsonNode before, Consumer<List<JsonNode>> edit) {
        List<JsonNode> watches = new ArrayList<>(before.path("watch").values());
        edit.accept(watches);
        print(store(
                device(JsonTrees.text(before, "address")),
                JsonTrees.object().set("watch", JsonTrees.array().addAll(watches))));
    }

    private ObjectNode newWatch() {
        return JsonTrees.object()
                .put("every", every == null ? null : Text.of(every))
                .put("force", force ? Boolean.TRUE : null)
                .removeNulls();
    }

    private DeviceAttributes attributesOf(String address) {
        return new DeviceAttributes(
                path -> call(
                        "Connecting",
                        ApiRequest.get(ChosenDevice.routeOf(address) + "/" + path)
                                .within(timeout)),
                away -> note(
                        JsonTrees.object().put("device", address).put("checked", false),
                        "Warning: the attribute could not be checked against the device. " + away.getMessage()));
    }

    private static Predicate<JsonNode> hasPath(Predicate<AttributePath> test) {
        return watch -> watch.hasNonNull("path") && test.test(AttributePath.parse(JsonTrees.text(watch, "path")));
    }

    private void print(JsonNode stored) {
        JsonNode watches = stored.path("watch");
        if (wantsJson()) {
            watches.forEach(terminal()::print);
        } else if (watches.isEmpty()) {
            reportThat(stored, "has no watches");
        } else {
            SettingsText.printWatches(terminal(), watches);
        }
    }
}
