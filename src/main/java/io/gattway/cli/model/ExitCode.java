package io.gattway.cli.model;

import io.gattway.gatt.ErrorCode;
import java.util.LinkedHashMap;
import java.util.Map;

/** The exit codes, which scripts rely on. */
public enum ExitCode {
    OK(0, "Success"),
    FAILED(1, "Any other failure"),
    USAGE(2, "A bad command, option or value, or an ambiguous name or attribute"),
    NO_GATEWAY(3, "No gateway answers at the URL"),
    DENIED(4, "The token is missing or wrong, or does not allow this"),
    NOT_FOUND(5, "No such device, attribute, adapter or peripheral"),
    UNREACHABLE(6, "The device did not answer in time, or its link was lost"),
    REFUSED(7, "The device or the attribute's properties refuse this"),
    PAIRING(8, "Pairing is needed, or has failed"),
    UNAVAILABLE(9, "The gateway has no usable adapter, JWT issuer or fleet, is at a limit, or is updating the device"),
    OUTCOME_UNKNOWN(10, "A write failed, and may have taken effect"),
    FAULT_FOUND(11, "doctor or profile check found a fault"),
    UPDATE_FAILED(12, "A firmware update failed or was cancelled");

    private final int code;
    private final String meaning;

    ExitCode(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    public int code() {
        return code;
    }

    static ExitCode of(ErrorCode error) {
        return switch (error) {
            case INVALID_REQUEST, AMBIGUOUS_ATTRIBUTE, VALUE_TOO_LONG -> USAGE;
            case UNAUTHENTICATED, FORBIDDEN -> DENIED;
            case NOT_FOUND, DEVICE_NOT_FOUND, ATTRIBUTE_NOT_FOUND, ADAPTER_NOT_FOUND -> NOT_FOUND;
            case DEVICE_UNREACHABLE, TIMEOUT, LINK_LOST -> UNREACHABLE;
            case ATT_ERROR, OPERATION_NOT_SUPPORTED, SETUP_FAILED -> REFUSED;
            case PAIRING_REQUIRED, PAIRING_FAILED -> PAIRING;
            case ADAPTER_UNAVAILABLE, ISSUER_UNAVAILABLE, FLEET_UNAVAILABLE, QUEUE_FULL, LIMIT_REACHED, DEVICE_BUSY ->
                UNAVAILABLE;
            case UPDATE_FAILED, CANCELLED -> UPDATE_FAILED;
            default -> FAILED;
        };
    }

    public static Map<String, String> meanings() {
        Map<String, String> meanings = new LinkedHashMap<>();
        for (ExitCode exit : values()) {
            meanings.put(String.valueOf(exit.code), exit.meaning);
        }
        return meanings;
    }
}
