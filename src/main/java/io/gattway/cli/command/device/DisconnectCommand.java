package io.gattway.cli.command.device;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "disconnect",
        description = "Drop the link to a device, or cancel the attempt. Calls that wait for it fail.",
        footer = "  gattway disconnect Lamp")
public final class DisconnectCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Override
    public void run() {
        ChosenDevice chosen = deviceToChange(device);
        JsonNode link = call("Disconnecting", chosen, route -> ApiRequest.delete(route + "/connection"));
        String sequel = link.path("held").asBoolean(false)
                ? " The link comes back, as a stream, a watch or --keep-connected holds it."
                : "";
        report(link, "Disconnected from " + chosen.id() + "." + sequel);
    }
}
