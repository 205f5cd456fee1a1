package io.gattway.cli.text;

import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.Terminal;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What is known of a device, for people. */
public final class DeviceText {

    public static final String SIMULATED = "These devices are simulated: the gateway uses no radio.";

    private DeviceText() {}

    public static void print(Terminal terminal, JsonNode device) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Address", JsonTrees.text(device, "address"));
        facts.put("Name", JsonTrees.text(device, "name"));
        facts.put("Alias", JsonTrees.text(device, "alias"));
        facts.put("Model", JsonTrees.text(device, "model"));
        facts.put("Company", JsonTrees.text(device, "company"));
        facts.put("State", JsonTrees.text(device, "state"));
        facts.put("Paired", JsonTrees.yesOrNo(device, "paired"));
        facts.put("Gateway", JsonTrees.text(device, "gateway"));
        facts.put("Heard by", hearers(device));
        facts.put("Adapter", JsonTrees.text(device, "adapter"));
        facts.put("RSSI", device.hasNonNull("rssi") ? device.path("rssi") + " dBm" : "");
        facts.put("Link", link(device.path("link")));
        facts.put("Seen", lastSeen(device));
        facts.put("Advertises", services(device));
        facts.put("Readings", new ValueText(terminal, device).meaning(device));
        facts.put("Layout", JsonTrees.text(device, "layout"));
        Table.printFacts(terminal, facts);
    }

    /** Empty for the usual state: not connected and not paired. */
    public static String state(JsonNode device) {
        return Stream.of(JsonTrees.text(device, "state"), device.path("paired").asBoolean(false) ? "paired" : "")
                .filter(word -> !word.isEmpty() && !word.equals("disconnected"))
                .collect(joining(", "));
    }

    public static String lastSeen(JsonNode device) {
        return JsonTrees.time(device, "lastSeen")
                .map(seen -> age(Duration.between(seen, Instant.now())))
                .orElse("");
    }

    /** The most telling of its model, its services and its company. */
    public static String kind(JsonNode device) {
        return Stream.of(JsonTrees.text(device, "model"), services(device), JsonTrees.text(device, "company"))
                .filter(not(String::isEmpty))
                .findFirst()
                .orElse("");
    }

    /** The parameters of a link, or those that a setting asks for. */
    public static String link(JsonNode link) {
        return Stream.of(
                        ifKnown(link, "preset", "%s"),
                        ifKnown(link, "rssi", "%s dBm"),
                        ifKnown(link, "interval", "interval %s ms"),
                        ifKnown(link, "latency", "latency %s"),
                        ifKnown(link, "supervisionTimeout", "timeout %s ms"),
                        ifKnown(link, "phy", "PHY %s"),
                        ifKnown(link, "boost", "boost %s"))
                .flatMap(Optional::stream)
                .collect(joining(", "));
    }

    private static Optional<String> ifKnown(JsonNode link, String field, String format) {
        JsonNode value = link.path(field);
        String text = value.isNumber()
                ? value.decimalValue().stripTrailingZeros().toPlainString()
                : JsonTrees.text(link, field);
        return Optional.of(text).filter(not(String::isEmpty)).map(format::formatted);
    }

    private static String services(JsonNode device) {
        return device.path("advertisement")
                .path("serviceUuids")
                .valueStream()
                .map(JsonNode::asString)
                .collect(joining(" "));
    }

    private static String hearers(JsonNode device) {
        return device.path("heardBy")
                .valueStream()
                .map(hearer -> "%s (%s)".formatted(JsonTrees.text(hearer, "gateway"), reception(hearer)))
                .collect(joining(", "));
    }

    private static String reception(JsonNode hearer) {
        if (hearer.path("linked").asBoolean(false)) {
            return "linked";
        }
        return hearer.hasNonNull("rssi") ? hearer.path("rssi") + " dBm" : "not lately";
    }

    private static String age(Duration age) {
        if (age.toSeconds() < 1) {
            return "now";
        }
        if (age.toMinutes() < 1) {
            return age.toSeconds() + "s ago";
        }
        return age.toHours() < 1 ? age.toMinutes() + "m ago" : age.toHours() + "h ago";
    }
}
