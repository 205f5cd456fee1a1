package io.gattway.cli.command;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "unpair",
        description = "Erase the bond with a device, which ends its link.",
        footer = "  gattway unpair C0:FF:EE:00:00:03")
final class UnpairCommand extends Subcommand {

    @Parameters(paramLabel = "DEVICE", description = Target.DEVICE_HELP)
    String device = "";

    @Override
    public void run() {
        String name = Target.parseDevice(device);
        call("Unpairing", new ApiRequest("DELETE", "/devices/" + name + "/pairing"));
        report(JsonTrees.object().put("device", name).put("paired", false), name + " is no longer paired.");
    }
}
