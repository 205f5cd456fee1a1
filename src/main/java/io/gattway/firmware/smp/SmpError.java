package io.gattway.firmware.smp;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A device's refusal, in either of the two forms that SMP has for one. */
final class SmpError extends RuntimeException {

    private static final int GENERAL = -1;
    private static final int IMAGES = 1;
    private static final int UNKNOWN_COMMAND = 8;
    private static final int BUSY = 10;

    /** No memory, a bad value, too long and corrupt: what a device says to a request that it got only a piece of. */
    private static final Set<Integer> OF_A_FRAGMENT = Set.of(2, 3, 7, 9);

    private static final Map<Integer, String> GENERAL_CAUSES = Map.ofEntries(
            Map.entry(2, "it has no memory or no free slot"),
            Map.entry(3, "it takes the request or the image for invalid"),
            Map.entry(5, "it has no such image"),
            Map.entry(6, "its state rules that out"),
            Map.entry(7, "the request is too long"),
            Map.entry(UNKNOWN_COMMAND, "it does not have that command"),
            Map.entry(9, "it takes the request for corrupt"),
            Map.entry(BUSY, "it is busy"),
            Map.entry(11, "access is denied"));

    private static final Map<Integer, String> IMAGE_CAUSES = Map.ofEntries(
            Map.entry(3, "the slot has no image"),
            Map.entry(8, "it has no image with that digest"),
            Map.entry(9, "it has no free slot"),
            Map.entry(10, "its flash cannot be opened"),
            Map.entry(12, "its flash cannot be written"),
            Map.entry(13, "its flash cannot be erased"),
            Map.entry(14, "it has no slot for that image"),
            Map.entry(22, "it takes the image's header for invalid"),
            Map.entry(23, "it takes the image's header for invalid"),
            Map.entry(24, "it does not take that kind of digest"),
            Map.entry(25, "the image is built for another address"),
            Map.entry(27, "it runs a newer version"),
            Map.entry(28, "another image is pending"),
            Map.entry(29, "the image's vector table is invalid"),
            Map.entry(30, "the image is too large for its slot"),
            Map.entry(32, "it does not let that image be confirmed"));

    private final int group;
    private final int code;

    private SmpError(String detail, int group, int code) {
        super(detail, null, false, false);
        this.group = group;
        this.code = code;
    }

    static Optional<SmpError> in(Command command, JsonNode reply) {
        // Zephyr 3.4 called it "ret".
        JsonNode specific = reply.has("err") ? reply.get("err") : reply.path("ret");
        boolean isSpecific = specific.path("rc").asInt(0) != 0;
        int group = isSpecific ? specific.path("group").asInt(0) : GENERAL;
        int code = (isSpecific ? specific : reply).path("rc").asInt(0);
        if (code == 0) {
            return Optional.empty();
        }
        Map<Integer, String> causes = group == GENERAL ? GENERAL_CAUSES : group == IMAGES ? IMAGE_CAUSES : Map.of();
        String detail = "The device has refused %s%s (%src %d%s)."
                .formatted(
                        command.title,
                        causes.containsKey(code) ? ": " + causes.get(code) : "",
                        isSpecific ? "group " + group + ", " : "",
                        code,
                        reply.path("rsn").isString()
                                ? ", " + Text.quote(reply.get("rsn").asString())
                                : "");
        return Optional.of(new SmpError(detail, group, code));
    }

    boolean isUnknownCommand() {
        return group == GENERAL && code == UNKNOWN_COMMAND;
    }

    boolean couldBeForAFragment() {
        return group == GENERAL && OF_A_FRAGMENT.contains(code);
    }

    GattException asFailure() {
        GattException failure = ErrorCode.UPDATE_FAILED.because(String.valueOf(getMessage()));
        return group == GENERAL && code == BUSY ? failure.asTransient() : failure;
    }
}
