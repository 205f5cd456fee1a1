package io.gattway.cli.text;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.terminal.Terminal;
import tools.jackson.databind.JsonNode;

/** A device's attributes as an indented table. Each is named in the shortest way that tells it from its twins. */
public record AttributeTree(Terminal terminal, JsonNode services) {

    public void print() {
        var table = new Table(
                terminal,
                whole("ATTRIBUTE"),
                whole("HANDLE"),
                wrapped("NAME"),
                wrapped("PROPERTIES"),
                wrapped("VALUE"));
        for (JsonNode service : services) {
            add(table, segment(service, services), service, kindOf(service));
            for (JsonNode characteristic : service.path("characteristics")) {
                String properties = characteristic
                        .path("properties")
                        .valueStream()
                        .map(JsonNode::asString)
                        .collect(joining(" "));
                add(table, "  " + nameOf(characteristic, service), characteristic, properties);
                JsonNode descriptors = characteristic.path("descriptors");
                descriptors.forEach(
                        descriptor -> add(table, "    /" + segment(descriptor, descriptors), descriptor, ""));
            }
        }
        table.print();
    }

    private void add(Table table, String label, JsonNode attribute, String properties) {
        table.add(
                label,
                JsonTrees.text(attribute, "handle"),
                JsonTrees.text(attribute, "name"),
                properties,
                valueOf(attribute));
    }

    private String valueOf(JsonNode attribute) {
        if (attribute.has("problem")) {
            return "(" + JsonTrees.text(attribute.path("problem"), "code") + ")";
        }
        return attribute.has("value") ? new ValueText(terminal, attribute).of(attribute.path("value")) : "";
    }

    private String kindOf(JsonNode service) {
        String kind = service.path("primary").asBoolean(true) ? "service" : "secondary service";
        String included = service.path("includes")
                .valueStream()
                .map(path -> path.asString().substring(path.asString().lastIndexOf('/') + 1))
                .collect(joining(" "));
        return included.isEmpty() ? kind : kind + ", includes " + included;
    }

    /** It needs its service only if another service has a twin. */
    private String nameOf(JsonNode characteristic, JsonNode service) {
        String segment = segment(characteristic, service.path("characteristics"));
        long servicesWithIt = services.valueStream()
                .filter(other -> twinsOf(characteristic, other.path("characteristics")) > 0)
                .count();
        if (servicesWithIt == 1) {
            return segment;
        }
        return Target.isDescriptor(segment)
                ? Target.shorten(JsonTrees.text(characteristic, "path"))
                : segment(service, services) + "/" + segment;
    }

    private static String segment(JsonNode attribute, JsonNode siblings) {
        String uuid = JsonTrees.text(attribute, "uuid");
        return twinsOf(attribute, siblings) > 1 ? uuid + ":" + attribute.path("index") : uuid;
    }

    private static long twinsOf(JsonNode attribute, JsonNode siblings) {
        return siblings.valueStream()
                .filter(sibling -> sibling.path("uuid").equals(attribute.path("uuid")))
                .count();
    }
}
