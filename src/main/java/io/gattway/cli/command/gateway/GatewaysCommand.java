package io.gattway.cli.command.gateway;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.text.Table;
import java.util.List;
import picocli.CommandLine.Command;
import tools.jackson.databind.JsonNode;

@Command(
        name = "gateways",
        description = "List the gateways of the fleet. A star marks the one that has answered.",
        footer = {"  gattway gateways", "  gattway gateways --json"})
public final class GatewaysCommand extends Subcommand {

    @Override
    public void run() {
        List<JsonNode> gateways =
                api().send(ApiRequest.get("/gateways")).valueStream().toList();
        if (wantsJson()) {
            gateways.forEach(terminal()::print);
            return;
        }
        var table = new Table(
                terminal(),
                whole("NAME"),
                whole("STATE"),
                whole("URL"),
                whole("VERSION"),
                wrapped("ADAPTERS"),
                whole("OWNS"),
                whole("CLASHES"),
                wrapped("PROBLEM"));
        for (JsonNode gateway : gateways) {
            table.add(
                    JsonTrees.text(gateway, "name") + (gateway.path("self").asBoolean(false) ? " *" : ""),
                    JsonTrees.text(gateway, "state"),
                    JsonTrees.text(gateway, "url"),
                    JsonTrees.text(gateway, "version"),
                    adapters(gateway),
                    JsonTrees.text(gateway, "ownedDevices"),
                    gateway.path("clashCount").asInt(0) == 0 ? "" : JsonTrees.text(gateway, "clashCount"),
                    JsonTrees.text(gateway, "problem"));
        }
        table.print();
        if (gateways.isEmpty()) {
            terminal().note("The gateway is in no fleet. It joins one when gattway.fleet.url is set.");
        }
    }

    private static String adapters(JsonNode gateway) {
        return gateway.path("adapters")
                .valueStream()
                .map(adapter -> JsonTrees.text(adapter, "name")
                        + (adapter.path("powered").asBoolean(false) ? "" : " (off)"))
                .collect(joining(", "));
    }
}
