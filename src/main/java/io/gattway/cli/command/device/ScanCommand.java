package io.gattway.cli.command.device;

import static io.gattway.cli.text.Column.cut;
import static io.gattway.cli.text.Column.whole;
import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.DeviceFilters;
import io.gattway.cli.command.Progress;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.text.DeviceText;
import io.gattway.cli.text.Table;
import io.gattway.cli.text.ValueText;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "scan",
        description = "Scan, and list the known devices, loudest first.",
        footer = {
            "  gattway scan",
            "  gattway scan --duration 30s --service 180d --min-rssi -70",
            "  gattway scan --duration 0 --paired"
        })
public final class ScanCommand extends Subcommand {

    @Option(
            names = {"-d", "--duration"},
            paramLabel = "TIME",
            description = "How long to scan (default: 5s; at most 5m). 0 lists without scanning.")
    Duration duration = ofSeconds(5);

    @Mixin
    DeviceFilters filters = new DeviceFilters();

    @Override
    public void run() {
        boolean simulated = api().send(ApiRequest.get("/adapters"))
                .valueStream()
                .anyMatch(adapter -> adapter.path("simulated").asBoolean(false));
        List<JsonNode> devices = scan().valueStream()
                .sorted(Comparator.comparingInt(ScanCommand::loudness).reversed())
                .toList();
        if (wantsJson()) {
            devices.forEach(
                    device -> terminal().print(simulated ? device.asObject().put("simulated", true) : device));
            return;
        }
        printTable(devices);
        if (devices.isEmpty()) {
            terminal().note(filters.isEmpty() ? "No device was found." : "No device matches.");
        }
        if (simulated) {
            terminal().print(DeviceText.SIMULATED);
        }
    }

    private JsonNode scan() {
        ApiRequest scan = filters.applyTo(ApiRequest.get("/devices")).lasting("scan", duration);
        if (duration.isZero()) {
            return api().send(scan);
        }
        Set<String> heard = new HashSet<>();
        return Progress.follow(
                terminal(),
                api(),
                scan,
                filters.applyTo(ApiRequest.get("/advertisements")),
                event -> event.path("device").stringValueOpt().ifPresent(heard::add),
                elapsed -> "Scanning %s %ds of %s%s"
                        .formatted(
                                Progress.bar(elapsed.toMillis(), duration.toMillis()),
                                elapsed.toSeconds(),
                                Text.of(duration),
                                heard.isEmpty() ? "" : ", " + heard.size() + " heard"));
    }

    private static int loudness(JsonNode device) {
        return device.hasNonNull("rssi") ? device.path("rssi").asInt() : Integer.MIN_VALUE;
    }

    private void printTable(List<JsonNode> devices) {

        var table = new Table(
                terminal(),
                whole("ADDRESS"),
                cut("NAME"),
                cut("ALIAS"),
                whole("RSSI"),
                whole("SEEN"),
                cut("STATE"),
                cut("GATEWAY"),
                cut("ADVERTISES"));
        for (JsonNode device : devices) {
            String readings = new ValueText(terminal(), device).meaning(device);
            table.add(
                    JsonTrees.text(device, "address"),
                    JsonTrees.text(device, "name"),
                    JsonTrees.text(device, "alias"),
                    JsonTrees.text(device, "rssi"),
                    DeviceText.lastSeen(device),
                    DeviceText.state(device),
                    JsonTrees.text(device, "gateway"),
                    readings.isEmpty() ? DeviceText.kind(device) : readings);
        }
        table.print();
    }
}
