package io.gattway.cli.command.settings;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "forget",
        description = "Erase a device's stored settings, key, bond and cached attributes.",
        footer = "  gattway forget C0:FF:EE:00:00:03")
public final class ForgetCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.NO_NAME_HELP)
    String device = "";

    @Override
    public void run() {
        ChosenDevice chosen = deviceByNoName(DeviceReference.parse(device), "forgetting");
        call("Forgetting", chosen, ApiRequest::delete);
        report(JsonTrees.object().put("device", chosen.id()).put("forgotten", true), chosen.id() + " is forgotten.");
    }
}
