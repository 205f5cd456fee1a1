package io.gattway.cli.command.device;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.CallOptions;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.AttributeTree;
import io.gattway.cli.text.DeviceText;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

@Command(
        name = "show",
        description = "Show a device, with its services, characteristics and descriptors.",
        footer = {
            "  gattway show C0:FF:EE:00:00:05",
            "  gattway show C0:FF:EE:00:00:05 --values",
            "  gattway show C0:FF:EE:00:00:06 --no-connect"
        })
public final class ShowCommand extends Subcommand {

    /** The failures that are about one value, and leave the others worth reading. */
    private static final Set<ExitCode> OF_ONE_VALUE = Set.of(ExitCode.REFUSED, ExitCode.PAIRING, ExitCode.DENIED);

    @Parameters(paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Option(names = "--values", description = "Also read every readable characteristic and descriptor.")
    boolean readValues;

    @Option(names = "--no-connect", description = "Show only what is known without a link, as for a beacon.")
    boolean offline;

    @Mixin
    CallOptions options = new CallOptions();

    @Override
    public void run() {
        if (offline && readValues) {
            throw Failure.usage("--values needs a link, so it cannot go with --no-connect.");
        }
        ChosenDevice chosen = device(device);
        if (offline) {
            print(chosen.request(id -> describe(ChosenDevice.routeOf(id))));
            return;
        }
        JsonNode table = chosen.request(id -> tableOf(ChosenDevice.routeOf(id)));
        if (readValues) {
            addValues(table);
        }
        print(describe(chosen.route()).setAll(table.asObject()));
    }

    private JsonNode tableOf(String route) {
        try {
            return call("Connecting", options.applyTo(ApiRequest.get(route + "/services")));
        } catch (Failure failure) {
            printWhatIsKnown(route, failure);
            throw failure;
        }
    }

    /** The device, with its link if it has one. */
    private ObjectNode describe(String route) {
        ObjectNode described = api().send(ApiRequest.get(route)).asObject();
        if (JsonTrees.text(described, "state").equals("connected")) {
            try {
                described.set("link", api().send(ApiRequest.get(route + "/connection")));
            } catch (Failure unknown) {
                // The rest is worth showing without it.
            }
        }
        return described;
    }

    private void printWhatIsKnown(String route, Failure noTable) {
        if (noTable.exit() == ExitCode.NO_GATEWAY) {
            return;
        }
        try {
            print(api().send(ApiRequest.get(route)));
        } catch (Failure unknown) {
            // The first failure is the one to report.
        }
    }

    private void addValues(JsonNode table) {
        String layout = JsonTrees.text(table, "layout");
        for (JsonNode service : table.path("services")) {
            for (JsonNode characteristic : service.path("characteristics")) {
                if (characteristic.path("properties").valueStream().anyMatch(StringNode.valueOf("read")::equals)) {
                    addValue(characteristic.asObject(), layout);
                }
                characteristic.path("descriptors").forEach(descriptor -> addValue(descriptor.asObject(), layout));
            }
        }
    }

    private void addValue(ObjectNode attribute, String layout) {
        Target target = Target.parse(JsonTrees.text(attribute, "path"), null);
        String route = ChosenDevice.routeOf(target.device().text());
        // If the table changed meanwhile, the path could name another twin.
        ApiRequest read = options.applyTo(ApiRequest.get(route + "/" + target.attribute() + "/value"))
                .header("Gatt-Layout", layout);
        try {
            attribute.set("value", call("Reading handle " + attribute.path("handle"), read));
        } catch (Failure failure) {
            if (!OF_ONE_VALUE.contains(failure.exit())) {
                throw failure;
            }
            attribute.set("problem", failure.problem());
        }
    }

    private void print(JsonNode described) {
        if (wantsJson()) {
            terminal().print(described);
            return;
        }
        DeviceText.print(terminal(), described);
        if (!described.path("services").isEmpty()) {
            terminal().print("");
            new AttributeTree(terminal(), described.path("services")).print();
        }
    }
}
