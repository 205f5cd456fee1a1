package io.gattway.cli.model;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Why a command ends badly: the gateway's problem, or one of the same shape that arose here. */
public final class Failure extends RuntimeException {

    /** No connection was made, so nothing was sent. */
    public static final String GATEWAY_UNREACHABLE = "gateway-unreachable";
    /** A request went out, and no answer of a gateway came back. */
    public static final String NO_ANSWER = "no-answer";

    private final ExitCode exit;
    private final ObjectNode problem;

    private Failure(ExitCode exit, ObjectNode problem) {
        super(problem.path("detail").asString(""), null, false, false);
        this.exit = exit;
        this.problem = problem;
    }

    public static Failure of(ExitCode exit, String code, String detail) {
        return new Failure(exit, JsonTrees.object().put("code", code).put("detail", detail));
    }

    public static Failure usage(String detail) {
        return of(ExitCode.USAGE, Text.of(ErrorCode.INVALID_REQUEST), detail);
    }

    /** With every field of the gateway's own problem, as programs need not know where the search took place. */
    public static Failure deviceNotFound(String detail) {
        return ofProblem(JsonTrees.object()
                .put("type", "about:blank")
                .put("title", "Not Found")
                .put("status", 404)
                .put("code", Text.of(ErrorCode.DEVICE_NOT_FOUND))
                .put("detail", detail));
    }

    public static Failure ofProblem(ObjectNode problem) {
        Optional<ErrorCode> known =
                Text.findConstant(ErrorCode.class, problem.path("code").asString(""));
        return new Failure(known.map(ExitCode::of).orElse(ExitCode.FAILED), problem);
    }

    public ExitCode exit() {
        return exit;
    }

    public JsonNode problem() {
        return problem;
    }

    public String code() {
        return problem.path("code").asString("");
    }

    public boolean is(ErrorCode error) {
        return code().equals(Text.of(error));
    }

    public Optional<Outcome> outcome() {
        return Text.findConstant(Outcome.class, problem.path("outcome").asString(""));
    }

    /** Whether asking again may help. After a restart, the gateway may have to find its adapters and the device again. */
    public boolean mayPass() {
        return exit == ExitCode.NO_GATEWAY
                || exit == ExitCode.UNREACHABLE
                || exit == ExitCode.UNAVAILABLE
                || is(ErrorCode.DEVICE_NOT_FOUND);
    }

    public Failure adding(String sentence) {
        return new Failure(exit, problem.deepCopy().put("detail", getMessage() + " " + sentence));
    }

    public Failure with(String field, JsonNode value) {
        return new Failure(exit, problem.deepCopy().set(field, value));
    }

    /** The same for a write that has failed before its request was made, unless it has an outcome already. */
    public Failure orNotSent() {
        return outcome().isPresent() ? this : with("outcome", StringNode.valueOf(Text.of(Outcome.NOT_SENT)));
    }

    /** The same for one of several devices that are taken in turn, with those before and after it. */
    public Failure among(List<String> devices, int position) {
        if (devices.size() == 1) {
            return this;
        }
        ObjectNode placed = problem.deepCopy().put("device", devices.get(position));
        devices.subList(0, position).forEach(placed.putArray("done")::add);
        devices.subList(position + 1, devices.size()).forEach(placed.putArray("notTried")::add);
        return new Failure(exit, placed);
    }

    /** The same for a write, which always has an outcome. The gateway gives none for one that it never accepted. */
    public Failure ofWrite() {
        boolean inDoubt = exit == ExitCode.FAILED || code().equals(NO_ANSWER);
        Outcome outcome = outcome().orElse(inDoubt ? Outcome.UNKNOWN : Outcome.NOT_SENT);
        return new Failure(
                outcome == Outcome.UNKNOWN ? ExitCode.OUTCOME_UNKNOWN : exit,
                problem.deepCopy().put("outcome", Text.of(outcome)));
    }
}
