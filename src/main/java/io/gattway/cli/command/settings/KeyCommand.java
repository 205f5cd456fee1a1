package io.gattway.cli.command.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.InputFile;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.ProcessEnvironment;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "key",
        description = "Store the key of a device's encrypted broadcasts. It is asked for, or read from standard input.",
        footer = {"  gattway key Bedroom", "  gattway key Bedroom < bedroom.key", "  gattway key Bedroom --clear"})
public final class KeyCommand extends SettingCommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    /** The parser would repeat a stray key in its complaint. */
    @Parameters(index = "1..*", hidden = true)
    List<String> stray = new ArrayList<>();

    @Option(names = "--clear", description = "Erase its key.")
    boolean clear;

    @Option(names = "--reset-counter", description = "Keep the key, and take the next broadcast's counter on trust.")
    boolean resetCounter;

    @Override
    public void run() {
        refuseIf(
                !stray.isEmpty(),
                "A key is no argument, since other users can see those. Leave it out to be asked, or send it to standard input.");
        refuseIf(clear && resetCounter, "Give --clear or --reset-counter, not both.");
        ChosenDevice chosen = deviceToChange(device);
        if (resetCounter) {
            call("Resetting", chosen, route -> ApiRequest.delete(route + "/counter"));
            report(
                    JsonTrees.object().put("device", chosen.id()).put("counterReset", true),
                    "The next counter of " + chosen.id() + " is taken on trust.");
            return;
        }
        JsonNode stored = store(chosen, JsonTrees.object().put("key", clear ? null : readKey()));
        reportThat(stored, clear ? "has no key" : "has the key");
    }

    private String readKey() {
        ProcessEnvironment.Input in = environment().in();
        String key = in.kind() == ProcessEnvironment.Kind.TERMINAL
                ? environment()
                        .tty()
                        .readHidden("Key, in hex (it is not shown): ")
                        .orElseThrow(() -> Failure.usage(
                                "The key cannot be hidden while the output is redirected. Send it to standard input."))
                : new String(InputFile.read("The key", "-", in.stream()).toArray(), UTF_8);
        refuseIf(key.isBlank(), "No key was given. To erase the key, give --clear.");
        return key.strip();
    }
}
