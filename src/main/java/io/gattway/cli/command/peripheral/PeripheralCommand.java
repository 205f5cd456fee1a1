package io.gattway.cli.command.peripheral;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.text.PeripheralText;
import io.gattway.gatt.Text;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** A command on one hosted peripheral. */
abstract class PeripheralCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "PERIPHERAL", description = "Its name in the gateway.")
    String name = "";

    final String route() {
        // A proxy would take these for steps along the path.
        refuseIf(name.matches("\\.{0,2}"), Text.quote(name) + " is not the name of a peripheral.");
        return "/peripherals/" + ApiRequest.encode(name);
    }

    final void print(JsonNode peripheral) {
        if (wantsJson()) {
            terminal().print(peripheral);
        } else {
            PeripheralText.print(terminal(), peripheral);
        }
    }
}
