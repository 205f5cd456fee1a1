package io.gattway.cli.text;

import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.terminal.Terminal;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A failure for people: its cause, what became of a write, and what to try. */
public final class FailureText {

    /** The gateway's advice names its query parameters, which are options here. */
    private static final Pattern PARAMETER = Pattern.compile("(?<= )(chunk|mode|timeout)=(\\w+)?");

    private FailureText() {}

    public static void tell(Terminal terminal, Failure failure, boolean asJson) {
        if (asJson) {
            terminal.note(failure.problem());
        } else {
            of(failure).forEach(terminal::note);
        }
    }

    private static List<String> of(Failure failure) {
        JsonNode problem = failure.problem();
        List<String> lines = new ArrayList<>();
        String detail = PARAMETER
                .matcher(JsonTrees.text(problem, "detail"))
                .replaceAll(found -> found.group(2) == null ? "--$1" : "--$1 $2")
                .replace(" with replyFrom", " with --reply-from");
        boolean fromGateway = problem.has("status") || problem.has("update");
        lines.add("gattway: " + detail + (fromGateway ? " (" + failure.code() + ")" : ""));
        String remark = JsonTrees.text(problem.path("update"), "detail");
        if (!remark.isEmpty()) {
            lines.add(remark);
        }
        if (!problem.path("candidates").isEmpty()) {
            lines.add("Candidates:");
            problem.path("candidates").forEach(path -> lines.add("  " + Target.shorten(path.asString())));
        }
        problem.path("devices").forEach(device -> lines.add("  " + namesake(device)));
        long bytesSent = problem.path("bytesSent").asLong(0);
        failure.outcome().ifPresent(outcome -> lines.add("Outcome: " + Text.of(outcome) + ". " + meaning(outcome)));
        if (bytesSent > 0) {
            lines.add("Bytes sent before that: " + bytesSent + ".");
        }
        if (failure.is(ErrorCode.UNAUTHENTICATED)) {
            lines.add("Set GATTWAY_TOKEN to one of the gateway's tokens.");
        } else if (failure.is(ErrorCode.PAIRING_REQUIRED)) {
            lines.add("Pair with 'gattway pair DEVICE'.");
        } else if (failure.is(ErrorCode.ADAPTER_UNAVAILABLE)) {
            lines.add("Run 'gattway doctor' on the gateway's machine.");
        } else if (failure.is(ErrorCode.DEVICE_BUSY)) {
            lines.add("'gattway firmware DEVICE' follows the update.");
        } else if (failure.is(ErrorCode.ATTRIBUTE_NOT_FOUND)) {
            lines.add("'gattway show DEVICE' lists the attributes.");
        }
        if (problem.has("notTried")) {
            lines.add("Updated: " + listed(problem.path("done")));
            lines.add("Stopped at: " + JsonTrees.text(problem, "device"));
            lines.add("Not tried: " + listed(problem.path("notTried")));
        }
        return lines;
    }

    /** What may tell it from the others of its name. */
    private static String namesake(JsonNode device) {
        return Stream.of(
                        JsonTrees.text(device, "address"),
                        JsonTrees.text(device, "alias"),
                        device.hasNonNull("rssi") ? device.path("rssi") + " dBm" : "",
                        DeviceText.lastSeen(device),
                        DeviceText.state(device),
                        JsonTrees.text(device, "gateway"))
                .filter(not(String::isEmpty))
                .collect(joining("  "));
    }

    private static String listed(JsonNode devices) {
        return devices.isEmpty()
                ? "none"
                : devices.valueStream().map(JsonNode::asString).collect(joining(" "));
    }

    private static String meaning(Outcome outcome) {
        return switch (outcome) {
            case NOT_SENT -> "Nothing reached the device.";
            case REJECTED -> "The device received it and said no.";
            case UNKNOWN -> "It may have taken effect, in whole or in part.";
        };
    }
}
