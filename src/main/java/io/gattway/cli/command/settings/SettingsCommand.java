package io.gattway.cli.command.settings;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.InputFile;
import io.gattway.cli.command.Switch;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.text.SettingsText;
import io.gattway.gatt.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

@Command(
        name = "settings",
        description = "Show stored settings, or change those that have no command of their own.",
        footer = {
            "  gattway settings",
            "  gattway settings Lamp --keep-connected on --adapter hci1",
            "  gattway settings Lamp --link preset=low-power,phy=le-coded",
            "  gattway settings Lamp --setup steps.json",
            "  gattway settings Lamp --clear adapter,setup"
        })
public final class SettingsCommand extends SettingCommand {

    /** By their options, with their fields in the API. */
    private enum Setting {
        KEEP_CONNECTED("keepConnected"),
        USE_PROFILE("useProfile"),
        ADAPTER("adapter"),
        LINK("connection"),
        SETUP("setup");

        final String field;

        Setting(String field) {
            this.field = field;
        }
    }

    @Parameters(
            arity = "0..1",
            paramLabel = "DEVICE",
            description = DeviceReference.HELP + " Without it, all devices that have settings are listed.")
    @Nullable
    String device;

    @Option(names = "--keep-connected", paramLabel = "on|off", description = "Hold its link, also after a restart.")
    @Nullable
    Switch keepConnected;

    @Option(names = "--use-profile", paramLabel = "on|off", description = "Run the setup and watches of its profile.")
    @Nullable
    Switch useProfile;

    @Option(names = "--adapter", paramLabel = "ADAPTER", description = "Pin it to this adapter, by name or address.")
    @Nullable
    String adapter;

    @Option(
            names = "--link",
            paramLabel = "FIELD=VALUE",
            split = ",",
            hideParamSyntax = true,
            description = "What to ask of each new link: preset, interval, latency, supervisionTimeout, phy and boost,"
                    + " with commas between them. The other fields stay, and the value null takes one away.")
    Map<String, String> link = new LinkedHashMap<>();

    @Option(names = "--setup", paramLabel = "FILE", description = "The steps to run on each new link: a JSON array.")
    @Nullable
    String setup;

    @Option(
            names = "--clear",
            paramLabel = "adapter|link|setup",
            split = ",",
            hideParamSyntax = true,
            description = "Take these settings away, with commas between them.")
    List<String> clear = new ArrayList<>();

    @Override
    public void run() {
        ObjectNode change = change();
        if (device == null) {
            refuseIf(!change.isEmpty(), "Say which device's settings to change.");
            list();
            return;
        }
        DeviceReference reference = DeviceReference.parse(device);
        JsonNode stored = change.isEmpty() ? fetch(reference) : apply(reference, change);
        if (wantsJson()) {
            terminal().print(stored);
        } else {
            SettingsText.print(terminal(), stored);
        }
    }

    /** The API replaces the link's request whole, so the fields that were not given go back as they are. */
    private JsonNode apply(DeviceReference reference, ObjectNode change) {
        if (!(change.path(Setting.LINK.field) instanceof ObjectNode given)) {
            return store(deviceToChange(reference), change);
        }
        JsonNode before = fetchToChange(reference);
        ObjectNode merged = JsonTrees.object();
        if (before.path(Setting.LINK.field) instanceof ObjectNode kept) {
            merged.setAll(kept);
        }
        merged.setAll(given);
        merged.removeNulls();
        change.set(Setting.LINK.field, merged.isEmpty() ? NullNode.getInstance() : merged);
        return store(device(JsonTrees.text(before, "address")), change);
    }

    private ObjectNode change() {
        ObjectNode change = JsonTrees.object()
                .put(Setting.KEEP_CONNECTED.field, keepConnected == null ? null : keepConnected.isOn())
                .put(Setting.USE_PROFILE.field, useProfile == null ? null : useProfile.isOn())
                .put(Setting.ADAPTER.field, adapter)
                .removeNulls();
        if (!link.isEmpty()) {
            ObjectNode request = change.putObject(Setting.LINK.field);
            link.forEach(
                    (field, value) -> request.set(field, JsonTrees.parse(value).orElse(StringNode.valueOf(value))));
        }
        if (setup != null) {
            change.set(Setting.SETUP.field, InputFile.readJson("--setup", setup, environment().in().stream()));
        }
        for (String option : clear) {
            String field = Text.parseConstant(Setting.class, option).field;
            refuseIf(change.hasNonNull(field), "--" + option + " is both set and cleared.");
            change.putNull(field);
        }
        return change;
    }

    private void list() {
        List<JsonNode> devices = call("Asking", ApiRequest.get("/devices"))
                .valueStream()
                .filter(SettingsText::hasAny)
                .toList();
        if (wantsJson()) {
            devices.forEach(terminal()::print);
        } else if (devices.isEmpty()) {
            terminal().note("No device has stored settings.");
        } else {
            SettingsText.printList(terminal(), devices);
        }
    }
}
