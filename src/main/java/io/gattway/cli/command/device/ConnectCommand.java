package io.gattway.cli.command.device;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.CallOptions;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "connect",
        description = "Connect to a device, and hold the link until 'gattway disconnect' or the gateway's restart.",
        footer = {"  gattway connect Lamp", "  gattway connect C0:FF:EE:00:00:02 --timeout 2m"})
public final class ConnectCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Mixin
    CallOptions options = new CallOptions();

    @Override
    public void run() {
        ChosenDevice chosen = deviceToChange(device);
        JsonNode link = call("Connecting", chosen, route -> options.applyTo(ApiRequest.put(route + "/connection")));
        report(
                link,
                "Connected to %s on %s, with an MTU of %s. The link is held."
                        .formatted(chosen.id(), JsonTrees.text(link, "adapter"), JsonTrees.text(link, "mtu")));
    }
}
