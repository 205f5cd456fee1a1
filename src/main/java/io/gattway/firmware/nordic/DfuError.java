package io.gattway.firmware.nordic;

import io.gattway.firmware.file.NordicPart;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.Map;

/** A bootloader's refusal. */
final class DfuError extends RuntimeException {

    private static final int NOT_PERMITTED = 0x08;
    private static final int EXTENDED = 0x0b;
    private static final int FIRMWARE_VERSION = 0x05;
    private static final int SOFTDEVICE_VERSION = 0x07;

    private static final Map<Integer, String> CAUSES = Map.of(
            0x02,
            "it does not know a request",
            0x03,
            "it takes a parameter for invalid",
            0x04,
            "it has no room for it",
            0x05,
            "it takes it for invalid, as when it is signed with another key",
            0x07,
            "it does not take that kind of object",
            NOT_PERMITTED,
            "its state rules that out",
            0x0a,
            "the operation has failed");

    private static final Map<Integer, String> EXTENDED_CAUSES = Map.ofEntries(
            Map.entry(0x02, "it cannot read the init packet"),
            Map.entry(0x03, "it does not know the init packet's command"),
            Map.entry(0x04, "it takes the init packet for invalid"),
            Map.entry(FIRMWARE_VERSION, "the version is too low"),
            Map.entry(0x06, "it is for other hardware"),
            Map.entry(SOFTDEVICE_VERSION, "it needs another SoftDevice"),
            Map.entry(0x08, "it is not signed"),
            Map.entry(0x09, "it has the wrong kind of digest"),
            Map.entry(0x0a, "its digest cannot be worked out"),
            Map.entry(0x0b, "it has the wrong kind of signature"),
            Map.entry(0x0c, "its signature or digest is wrong"),
            Map.entry(0x0d, "it is too large"));

    private final int result;
    private final int extended;

    DfuError(int result, int extended) {
        super(null, null, false, false);
        this.result = result;
        this.extended = extended;
    }

    /** This is what SDK 15 to 17 say to an object that has been executed already. */
    static boolean isNotPermitted(Throwable failure) {
        return failure instanceof DfuError refusal && refusal.result == NOT_PERMITTED;
    }

    /** This is what a bootloader says to a SoftDevice or a bootloader that it has already. */
    boolean isAboutVersions() {
        return result == EXTENDED && (extended == FIRMWARE_VERSION || extended == SOFTDEVICE_VERSION);
    }

    GattException asFailureOf(NordicPart part) {
        String cause = result == EXTENDED ? EXTENDED_CAUSES.get(extended) : CAUSES.get(result);
        return ErrorCode.UPDATE_FAILED.because("The bootloader has refused the %s%s (%s 0x%02x)."
                .formatted(
                        part.name(),
                        cause == null ? "" : ": " + cause,
                        result == EXTENDED ? "extended error" : "result",
                        result == EXTENDED ? extended : result));
    }
}
