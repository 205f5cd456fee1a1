package io.gattway.cli.doctor;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Asks a running gateway about its fleet. Only its own absence is a fault, as the rest does not stop it from working. */
public final class FleetCheck {

    private static final String CHECK = "fleet";

    private FleetCheck() {}

    /**
     * {@code asking} gives the answer to GET /gateways. There is no finding outside a fleet, or with no answer. A token
     * that is refused here is refused in {@link BrokerCheck} too, which says so.
     */
    public static List<Finding> examine(Supplier<JsonNode> asking) {
        List<JsonNode> gateways;
        try {
            gateways = asking.get().valueStream().toList();
        } catch (Failure failure) {
            return List.of();
        }
        return gateways.stream()
                .filter(FleetCheck::isSelf)
                .findFirst()
                .map(self -> findingsOf(self, gateways))
                .orElse(List.of());
    }

    private static List<Finding> findingsOf(JsonNode self, List<JsonNode> gateways) {
        List<Finding> findings = new ArrayList<>();
        if (isOnline(self)) {
            long online = gateways.stream().filter(FleetCheck::isOnline).count();
            findings.add(Finding.ok(
                    CHECK,
                    "Joined as %s. Gateways online: %d of %d."
                            .formatted(JsonTrees.text(self, "name"), online, gateways.size())));
            gateways.stream().filter(gateway -> !isSelf(gateway)).forEach(other -> findings.addAll(ofOther(other)));
        } else {
            // What it knows of the others is stale.
            findings.add(Finding.fault(CHECK, JsonTrees.text(self, "problem"), "journalctl -u gattway --grep fleet"));
        }
        self.path("clashes").forEach(clash -> findings.add(warning(JsonTrees.text(clash, "detail"))));
        return findings;
    }

    private static List<Finding> ofOther(JsonNode other) {
        String name = "The gateway " + JsonTrees.text(other, "name");
        return switch (JsonTrees.text(other, "state")) {
            case "unreachable" -> List.of(warning(name + " has died or has lost NATS."));
            case "incompatible" ->
                List.of(warning(name + " runs a release whose messages this one cannot read. Upgrade the older."));
            case "online" -> ofOnline(name, other);
            default -> List.of();
        };
    }

    private static List<Finding> ofOnline(String name, JsonNode other) {
        List<Finding> findings = new ArrayList<>();
        if (other.hasNonNull("problem")) {
            findings.add(warning(name + " can reach no device. " + JsonTrees.text(other, "problem")));
        }
        if (other.path("clashCount").asInt(0) > 0) {
            findings.add(warning(
                    "%s has settings that clash with the fleet's: %s. Run doctor with its URL in GATTWAY_URL to see them."
                            .formatted(name, JsonTrees.text(other, "clashCount"))));
        }
        return findings;
    }

    private static boolean isSelf(JsonNode gateway) {
        return gateway.path("self").asBoolean(false);
    }

    private static boolean isOnline(JsonNode gateway) {
        return JsonTrees.text(gateway, "state").equals("online");
    }

    private static Finding warning(String detail) {
        return new Finding(CHECK, Finding.Status.WARNING, detail, null);
    }
}
