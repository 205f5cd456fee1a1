package io.gattway.cli.text;

import static io.gattway.cli.text.Column.cut;
import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.terminal.Terminal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** The stored settings of devices, for people. */
public final class SettingsText {

    private SettingsText() {}

    /** Whether any of the device's settings differs from the default. */
    public static boolean hasAny(JsonNode device) {
        return !of(device).isEmpty();
    }

    public static void print(Terminal terminal, JsonNode device) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Address", JsonTrees.text(device, "address"));
        facts.put("Name", JsonTrees.text(device, "name"));
        facts.putAll(hasAny(device) ? of(device) : Map.of("Settings", "none"));
        Table.printFacts(terminal, facts);
    }

    public static void printList(Terminal terminal, List<JsonNode> devices) {
        var table = new Table(terminal, whole("ADDRESS"), cut("NAME"), whole("ALIAS"), wrapped("SETTINGS"));
        for (JsonNode device : devices) {
            Map<String, String> settings = of(device);
            settings.remove("Alias");
            table.add(
                    JsonTrees.text(device, "address"),
                    JsonTrees.text(device, "name"),
                    JsonTrees.text(device, "alias"),
                    settings.entrySet().stream()
                            .map(setting -> setting.getKey().toLowerCase(Locale.ROOT) + ": " + setting.getValue())
                            .collect(joining("; ")));
        }
        table.print();
    }

    public static void printWatches(Terminal terminal, JsonNode watches) {
        var table = new Table(terminal, whole("#"), wrapped("WATCH"));
        for (int index = 0; index < watches.size(); index++) {
            table.add(String.valueOf(index + 1), watch(watches.get(index)));
        }
        table.print();
    }

    /** Only those that are set. */
    private static Map<String, String> of(JsonNode device) {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("Alias", JsonTrees.text(device, "alias"));
        settings.put("Keep connected", device.path("keepConnected").asBoolean(false) ? "yes" : "");
        settings.put("Adapter", JsonTrees.text(device, "pinnedAdapter"));
        settings.put("Link", DeviceText.link(device.path("connection")));
        settings.put("Use profile", device.path("useProfile").asBoolean(false) ? "yes" : "");
        settings.put("Setup", steps(device.path("setup")));
        settings.put(
                "Watches",
                device.path("watch").valueStream().map(SettingsText::watch).collect(joining(", ")));
        settings.put("Publish", device.hasNonNull("publish") ? JsonTrees.yesOrNo(device, "publish") : "");
        settings.put("Key", device.path("hasKey").asBoolean(false) ? "set" : "");
        settings.values().removeIf(String::isEmpty);
        return settings;
    }

    private static String watch(JsonNode watch) {
        return (watch.has("steps") ? steps(watch.path("steps")) : attribute(watch))
                + (watch.has("every") ? " every " + JsonTrees.text(watch, "every") : " subscribed")
                + (watch.path("force").asBoolean(false) ? " (forced)" : "");
    }

    /** What a step writes may be a password, so it is left out. */
    private static String steps(JsonNode steps) {
        return steps.valueStream()
                .map(step -> (JsonTrees.text(step, "op") + " " + attribute(step)).strip())
                .collect(joining(" then "));
    }

    private static String attribute(JsonNode watchOrStep) {
        String path = JsonTrees.text(watchOrStep, "path");
        return path.isEmpty() ? "" : Target.shorten(Target.parseAttribute(path));
    }
}
