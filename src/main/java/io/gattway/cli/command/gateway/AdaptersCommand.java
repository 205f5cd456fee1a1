package io.gattway.cli.command.gateway;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.command.Switch;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.text.DeviceText;
import io.gattway.cli.text.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "adapters",
        description = "List the gateway's adapters, or switch one.",
        footer = {"  gattway adapters", "  gattway adapters hci1 --power off"})
public final class AdaptersCommand extends Subcommand {

    @Parameters(arity = "0..1", paramLabel = "ADAPTER", description = "Only this one, such as hci0.")
    @Nullable
    String name;

    @Option(names = "--power", paramLabel = "on|off", description = "Switch the adapter.")
    @Nullable
    Switch power;

    @Override
    public void run() {
        List<JsonNode> adapters = fetch();
        if (wantsJson()) {
            adapters.forEach(terminal()::print);
            return;
        }
        var table = new Table(
                terminal(),
                whole("NAME"),
                whole("ADDRESS"),
                whole("POWERED"),
                whole("SCANNING"),
                whole("LINKS"),
                wrapped("ABILITIES"),
                wrapped("FAULT"));
        for (JsonNode adapter : adapters) {
            table.add(
                    JsonTrees.text(adapter, "name"),
                    JsonTrees.text(adapter, "address"),
                    JsonTrees.yesOrNo(adapter, "powered"),
                    JsonTrees.yesOrNo(adapter, "scanning"),
                    JsonTrees.text(adapter, "connections"),
                    abilities(adapter),
                    JsonTrees.text(adapter, "fault"));
        }
        table.print();
        if (adapters.isEmpty()) {
            terminal().note("The gateway has no adapter. Run 'gattway doctor' on its machine.");
        } else if (adapters.stream().anyMatch(AdaptersCommand::isSimulated)) {
            terminal().print(DeviceText.SIMULATED);
        }
    }

    private static boolean isSimulated(JsonNode adapter) {
        return adapter.path("simulated").asBoolean(false);
    }

    /** Empty for an older gateway, which leaves the column out. */
    private static String abilities(JsonNode adapter) {
        return adapter.has("abilities") && adapter.path("abilities").isEmpty()
                ? "none"
                : JsonTrees.list(adapter, "abilities");
    }

    private List<JsonNode> fetch() {
        if (name == null) {
            if (power != null) {
                throw Failure.usage("--power needs an adapter, as in 'gattway adapters hci0 --power on'.");
            }
            return api().send(ApiRequest.get("/adapters")).valueStream().toList();
        }
        String route = "/adapters/" + ApiRequest.encode(name);
        return List.of(api().send(
                        power == null
                                ? ApiRequest.get(route)
                                : ApiRequest.patch(route)
                                        .sending(JsonTrees.object().put("powered", power.isOn()))));
    }
}
