package io.gattway.cli.doctor;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.ErrorCode;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Asks a running gateway about its broker, since only the gateway has the settings and the secrets to try it. */
public final class BrokerCheck {

    private static final String CHECK = "mqtt";
    private static final String SHOW_LOG = "journalctl -u gattway --grep MQTT";

    /** These are dropped in favour of something that has got through. */
    private static final List<String> HARMLESS = List.of("superseded", "redelivered");

    private BrokerCheck() {}

    /** {@code asking} gives the answer to GET /mqtt. There is no finding if no gateway answers, or MQTT is off. */
    public static List<Finding> examine(Supplier<JsonNode> asking) {
        try {
            return findingsIn(asking.get());
        } catch (Failure failure) {
            return failure.is(ErrorCode.UNAUTHENTICATED) || failure.is(ErrorCode.FORBIDDEN)
                    ? List.of(Finding.skipped(
                            CHECK, "The gateway tells only a token with the scope read. Set GATTWAY_TOKEN."))
                    : List.of();
        }
    }

    private static List<Finding> findingsIn(JsonNode status) {
        String problem = status.path("problem").stringValue("");
        return switch (JsonTrees.text(status, "state")) {
            case "disconnected" -> List.of(Finding.fault(CHECK, problem, SHOW_LOG));
            case "connected" -> List.of(problem.isEmpty() ? ofWorking(status) : warning(problem));
            case "standby" -> List.of(Finding.ok(CHECK, "On standby while another gateway of the fleet publishes."));
            default -> List.of();
        };
    }

    private static Finding ofWorking(JsonNode status) {
        String losses = status.path("dropped").properties().stream()
                .filter(reason -> reason.getValue().asLong(0) > 0 && !HARMLESS.contains(reason.getKey()))
                .map(reason -> reason.getValue().asLong(0) + " " + reason.getKey())
                .collect(Collectors.joining(", "));
        String connected = "Connected to %s.".formatted(JsonTrees.text(status, "broker"));
        if (!losses.isEmpty()) {
            return warning(connected + " Dropped since the start: " + losses + ".");
        }
        if (status.path("devices").asInt(0) == 0) {
            return new Finding(
                    CHECK,
                    Finding.Status.WARNING,
                    connected + " No device is published. Set a device's publish, or gattway.mqtt.all-sensors.",
                    null);
        }
        return Finding.ok(
                CHECK,
                "%s Published devices: %s, of which %s online."
                        .formatted(
                                connected, JsonTrees.text(status, "devices"), JsonTrees.text(status, "devicesOnline")));
    }

    private static Finding warning(String detail) {
        return new Finding(CHECK, Finding.Status.WARNING, detail, SHOW_LOG);
    }
}
