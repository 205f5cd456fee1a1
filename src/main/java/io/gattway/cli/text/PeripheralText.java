package io.gattway.cli.text;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.terminal.Terminal;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Hosted peripherals, for people. */
public final class PeripheralText {

    private PeripheralText() {}

    public static void printList(Terminal terminal, JsonNode peripherals) {
        var table = new Table(
                terminal,
                whole("NAME"),
                whole("STATE"),
                whole("ADAPTER"),
                whole("ADDRESS"),
                wrapped("CENTRALS"),
                wrapped("PROBLEM"));
        for (JsonNode peripheral : peripherals) {
            table.add(
                    JsonTrees.text(peripheral, "name"),
                    JsonTrees.text(peripheral, "state"),
                    JsonTrees.text(peripheral, "adapter"),
                    JsonTrees.text(peripheral, "address"),
                    JsonTrees.list(peripheral, "centrals"),
                    JsonTrees.text(peripheral, "problem"));
        }
        table.print();
    }

    public static void print(Terminal terminal, JsonNode peripheral) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Name", JsonTrees.text(peripheral, "name"));
        facts.put("State", JsonTrees.text(peripheral, "state"));
        facts.put("Problem", JsonTrees.text(peripheral, "problem"));
        facts.put("Advertised as", JsonTrees.text(peripheral.path("advertisement"), "name"));
        facts.put("Address", JsonTrees.text(peripheral, "address"));
        facts.put("Adapter", JsonTrees.text(peripheral, "adapter"));
        facts.put("Pinned to", JsonTrees.text(peripheral, "pinnedAdapter"));
        facts.put("Connectable", JsonTrees.yesOrNo(peripheral, "connectable"));
        facts.put("Accepts pairing", JsonTrees.yesOrNo(peripheral, "acceptPairing"));
        facts.put("Centrals", JsonTrees.list(peripheral, "centrals"));
        facts.put("Subscribed", attributes(peripheral, "subscribed"));
        facts.put("Taken over", attributes(peripheral, "takenOver"));
        facts.put(
                "Notes",
                peripheral.path("notes").valueStream().map(JsonNode::asString).collect(joining(" ")));
        Table.printFacts(terminal, facts);
        if (!peripheral.path("services").isEmpty()) {
            terminal.print("");
            new AttributeTree(terminal, peripheral.path("services")).print();
        }
    }

    private static String attributes(JsonNode peripheral, String field) {
        return peripheral
                .path(field)
                .valueStream()
                .map(path -> Target.shorten(path.asString()))
                .collect(joining(", "));
    }
}
