package io.gattway.cli.command.device;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "unpair",
        description = "Erase the bond with a device, which ends its link.",
        footer = "  gattway unpair C0:FF:EE:00:00:03")
public final class UnpairCommand extends Subcommand {

    @Parameters(paramLabel = "DEVICE", description = DeviceReference.NO_NAME_HELP)
    String device = "";

    @Override
    public void run() {
        ChosenDevice chosen = deviceByNoName(DeviceReference.parse(device), "unpairing");
        call("Unpairing", chosen, route -> ApiRequest.delete(route + "/pairing"));
        String name = chosen.id();
        report(JsonTrees.object().put("device", name).put("paired", false), name + " is no longer paired.");
    }
}
