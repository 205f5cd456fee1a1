package io.gattway.cli.command.settings;

import io.gattway.cli.command.InputFile;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.SettingsText;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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
            print(store(device(device), JsonTrees.object().putNull("watch")));
        } else {
            change(remove == null ? adding(newWatch()) : removing(remove));
        }
    }

    /** The API takes only the whole list. It goes back by address, as an alias could have moved since it was fetched. */
    private void change(Consumer<List<JsonNode>> edit) {
        JsonNode before = fetch(DeviceReference.parse(device));
        List<JsonNode> watches = new ArrayList<>(before.path("watch").values());
        edit.accept(watches);
        print(store(
                device(JsonTrees.text(before, "address")),
                JsonTrees.object().set("watch", JsonTrees.array().addAll(watches))));
    }

    private JsonNode newWatch() {
        ObjectNode watch = JsonTrees.object()
                .put("path", add == null ? null : Target.parseAttribute(add).toString())
                .put("every", every == null ? null : Text.of(every))
                .put("force", force ? Boolean.TRUE : null)
                .removeNulls();
        return steps == null
                ? watch
                : watch.set("steps", InputFile.readJson("--steps", steps, environment().in().stream()));
    }

    private static Consumer<List<JsonNode>> adding(JsonNode watch) {
        return watches -> {
            watches.removeIf(other -> watch.has("path") && watch.path("path").equals(other.path("path")));
            watches.add(watch);
        };
    }

    /** A UUID has four digits or more, and a device at most 64 watches. */
    private static Consumer<List<JsonNode>> removing(String which) {
        boolean byNumber = which.matches("[1-9]\\d?");
        String path = byNumber ? "" : Target.parseAttribute(which).toString();
        return watches -> {
            if (byNumber && Integer.parseInt(which) <= watches.size()) {
                watches.remove(Integer.parseInt(which) - 1);
            } else if (byNumber
                    || !watches.removeIf(watch -> JsonTrees.text(watch, "path").equals(path))) {
                throw Failure.of(
                        ExitCode.NOT_FOUND,
                        Text.of(ErrorCode.NOT_FOUND),
                        "The device has no watch %s. 'gattway watches DEVICE' lists them."
                                .formatted(Text.quote(which)));
            }
        };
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
