package io.gattway.cli;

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
final class AdaptersCommand extends Subcommand {

    static final String SIMULATED = "These devices are simulated: the gateway uses no radio.";

    enum Power {
        ON,
        OFF
    }

    @Parameters(arity = "0..1", paramLabel = "ADAPTER", description = "Only this one, such as hci0.")
    @Nullable
    String name;

    @Option(names = "--power", paramLabel = "on|off", description = "Switch the adapter.")
    @Nullable
    Power power;

    @Override
    public void run() {
        List<JsonNode> adapters = fetch();
        if (wantsJson()) {
            adapters.forEach(terminal()::print);
            return;
        }
        var table = new Table(terminal(), "NAME", "ADDRESS", "POWERED", "SCANNING", "LINKS", "FAULT");
        for (JsonNode adapter : adapters) {
            table.add(
                    Documents.text(adapter, "name"),
                    Documents.text(adapter, "address"),
                    Documents.yesOrNo(adapter, "powered"),
                    Documents.yesOrNo(adapter, "scanning"),
                    Documents.text(adapter, "connections"),
                    Documents.text(adapter, "fault"));
        }
        table.print();
        if (adapters.isEmpty()) {
            terminal().note("The gateway has no adapter. Run 'gattway doctor' on its machine.");
        } else if (adapters.stream().anyMatch(AdaptersCommand::isSimulated)) {
            terminal().print(SIMULATED);
        }
    }

    static boolean isSimulated(JsonNode adapter) {
        return adapter.path("simulated").asBoolean(false);
    }

    private List<JsonNode> fetch() {
        if (name == null) {
            if (power != null) {
                throw Failure.usage("--power needs an adapter, as in 'gattway adapters hci0 --power on'.");
            }
            return api().send(Call.get("/adapters")).valueStream().toList();
        }
        String route = "/adapters/" + Call.encode(name);
        return List.of(api().send(
                        power == null
                                ? Call.get(route)
                                : new Call("PATCH", route)
                                        .sending(Documents.object().put("powered", power == Power.ON))));
    }
}
