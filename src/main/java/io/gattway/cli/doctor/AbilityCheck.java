package io.gattway.cli.doctor;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.ErrorCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Asks a running gateway about link control, since that depends on the gateway's rights and not on ours. */
public final class AbilityCheck {

    private static final String CHECK = "abilities";

    private record Lack(String adapter, String ability, String remedy) {}

    private AbilityCheck() {}

    /** {@code asking} gives the answer to GET /adapters. There is no finding if no gateway answers, or an older one. */
    public static List<Finding> examine(Supplier<JsonNode> asking) {
        try {
            return findingsIn(asking.get().valueStream().toList());
        } catch (Failure failure) {
            return failure.is(ErrorCode.UNAUTHENTICATED) || failure.is(ErrorCode.FORBIDDEN)
                    ? List.of(Finding.skipped(
                            CHECK, "The gateway tells only a token with the scope read. Set GATTWAY_TOKEN."))
                    : List.of();
        }
    }

    private static List<Finding> findingsIn(List<JsonNode> adapters) {
        Stream<Finding> present = adapters.stream()
                .filter(adapter -> !adapter.path("abilities").isEmpty())
                .map(adapter -> Finding.ok(
                        CHECK, JsonTrees.text(adapter, "name") + " has " + JsonTrees.list(adapter, "abilities") + "."));
        Stream<Finding> missing = adapters.stream()
                .flatMap(AbilityCheck::lacksOf)
                .collect(groupingBy(Lack::remedy, LinkedHashMap::new, toList()))
                .entrySet()
                .stream()
                .map(lacks -> Finding.note(CHECK, describe(lacks.getValue()) + " " + lacks.getKey()));
        return Stream.concat(present, missing).toList();
    }

    private static Stream<Lack> lacksOf(JsonNode adapter) {
        return adapter.path("remedies")
                .propertyStream()
                .map(remedy -> new Lack(
                        JsonTrees.text(adapter, "name"),
                        remedy.getKey(),
                        remedy.getValue().asString("")));
    }

    private static String describe(List<Lack> lacks) {
        return lacks.stream()
                .collect(groupingBy(Lack::adapter, LinkedHashMap::new, mapping(Lack::ability, joining(", "))))
                .entrySet()
                .stream()
                .map(adapter -> adapter.getKey() + " lacks " + adapter.getValue())
                .collect(joining("; ", "", "."));
    }
}
