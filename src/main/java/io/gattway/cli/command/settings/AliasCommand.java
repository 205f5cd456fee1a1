package io.gattway.cli.command.settings;

import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "alias",
        description = "Give a device a name of your own, which no other device can claim.",
        footer = {"  gattway alias C0:FF:EE:00:00:03 desk", "  gattway alias desk --clear"})
public final class AliasCommand extends SettingCommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "ALIAS",
            description = "Up to 64 letters, digits, dots, dashes and underscores. Without it, the alias is shown.")
    @Nullable
    String alias;

    @Option(names = "--clear", description = "Take its alias away.")
    boolean clear;

    @Override
    public void run() {
        refuseIf(alias != null && clear, "Give an alias or --clear, not both.");
        JsonNode stored = alias == null && !clear
                ? fetch(DeviceReference.parse(device))
                : store(deviceToChange(device), JsonTrees.object().put("alias", alias));
        reportThat(
                stored,
                stored.hasNonNull("alias") ? "has the alias " + JsonTrees.text(stored, "alias") : "has no alias");
    }
}
