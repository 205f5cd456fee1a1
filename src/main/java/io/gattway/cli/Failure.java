package io.gattway.cli;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Why a command ends badly: the gateway's problem, or one of the same shape that arose here. */
final class Failure extends RuntimeException {

    /** No connection was made, so nothing was sent. */
    static final String GATEWAY_UNREACHABLE = "gateway-unreachable";
    /** A request went out, and no answer of a gateway came back. */
    static final String NO_ANSWER = "no-answer";

    private final Exit exit;
    private final ObjectNode problem;

    private Failure(Exit exit, ObjectNode problem) {
        super(problem.path("detail").asString(""), null, false, false);
        this.exit = exit;
        this.problem = problem;
    }

    static Failure of(Exit exit, String code, String detail) {
        return new Failure(exit, Documents.object().put("code", code).put("detail", detail));
    }

    static Failure usage(String detail) {
        return of(Exit.USAGE, Text.of(ErrorCode.INVALID_REQUEST), detail);
    }

    static Failure ofProblem(ObjectNode problem) {
        Optional<ErrorCode> known =
                Text.findConstant(ErrorCode.class, problem.path("code").asString(""));
        return new Failure(known.map(Exit::of).orElse(Exit.FAILED), problem);
    }

    Exit exit() {
        return exit;
    }

    JsonNode problem() {
        return problem;
    }

    String code() {
        return problem.path("code").asString("");
    }

    boolean is(ErrorCode error) {
        return code().equals(Text.of(error));
    }

    Optional<Outcome> outcome() {
        return Text.findConstant(Outcome.class, problem.path("outcome").asString(""));
    }

    /** The same for a write, which always has an outcome. The gateway gives none for one that it never accepted. */
    Failure ofWrite() {
        boolean inDoubt = exit == Exit.FAILED || code().equals(NO_ANSWER);
        Outcome outcome = outcome().orElse(inDoubt ? Outcome.UNKNOWN : Outcome.NOT_SENT);
        return new Failure(
                outcome == Outcome.UNKNOWN ? Exit.OUTCOME_UNKNOWN : exit,
                problem.deepCopy().put("outcome", Text.of(outcome)));
    }
}
