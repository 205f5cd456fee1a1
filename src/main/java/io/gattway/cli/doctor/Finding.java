package io.gattway.cli.doctor;

import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Text;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The result of one of the doctor's checks.
 *
 * @param fix a shell command that mends it, or that shows the cause where no command can
 */
public record Finding(
        String check,
        Status status,
        String detail,
        @Nullable String fix) {

    public enum Status {
        OK,
        /** Something optional is missing. */
        NOTE,
        WARNING,
        FAULT,
        SKIPPED
    }

    static Finding ok(String check, String detail) {
        return new Finding(check, Status.OK, detail, null);
    }

    static Finding note(String check, String detail) {
        return new Finding(check, Status.NOTE, detail, null);
    }

    static Finding fault(String check, String detail, String fix) {
        return new Finding(check, Status.FAULT, detail, fix);
    }

    static Finding skipped(String check, String reason) {
        return new Finding(check, Status.SKIPPED, reason, null);
    }

    public JsonNode asJson() {
        return JsonTrees.object()
                .put("check", check)
                .put("status", Text.of(status))
                .put("detail", detail)
                .put("fix", fix);
    }
}
