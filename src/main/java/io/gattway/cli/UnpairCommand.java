package io.gattway.cli;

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
        call("Unpairing", new Call("DELETE", "/devices/" + name + "/pairing"));
        report(Documents.object().put("device", name).put("paired", false), name + " is no longer paired.");
    }
}
