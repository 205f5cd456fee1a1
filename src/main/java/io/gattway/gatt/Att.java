package io.gattway.gatt;

/** Limits and error codes of the Attribute Protocol (Core Specification, Vol 3, Part F). */
public final class Att {

    public static final int MAX_VALUE_LENGTH = 512;
    public static final int MAX_HANDLE = 0xffff;
    public static final int MIN_MTU = 23;

    public static final int READ_NOT_PERMITTED = 0x02;
    public static final int WRITE_NOT_PERMITTED = 0x03;
    public static final int INSUFFICIENT_AUTHENTICATION = 0x05;
    public static final int REQUEST_NOT_SUPPORTED = 0x06;
    public static final int INVALID_OFFSET = 0x07;
    public static final int INSUFFICIENT_AUTHORIZATION = 0x08;
    public static final int KEY_TOO_SHORT = 0x0c;
    public static final int INVALID_LENGTH = 0x0d;
    public static final int UNLIKELY_ERROR = 0x0e;
    public static final int INSUFFICIENT_ENCRYPTION = 0x0f;
    public static final int INSUFFICIENT_RESOURCES = 0x11;
    public static final int OUT_OF_SYNC = 0x12;
    public static final int IN_PROGRESS = 0xfe;

    private static final int HEADER_LENGTH = 3;

    private Att() {}

    /** The most bytes that one write or notification carries. */
    public static int payloadLength(int mtu) {
        return Math.min(mtu - HEADER_LENGTH, MAX_VALUE_LENGTH);
    }

    /** Whether it is one of the codes that each service may define for itself. */
    public static boolean isApplicationError(int code) {
        return code >= 0x80 && code <= 0x9f;
    }

    /** The failure for a device's error response. */
    public static GattException refusal(int code) {
        GattException failure = switch (code) {
            case INSUFFICIENT_AUTHENTICATION, KEY_TOO_SHORT, INSUFFICIENT_ENCRYPTION -> pairingRequired();
            default ->
                ErrorCode.ATT_ERROR
                        .because("The device answered with ATT error 0x%02x: %s.".formatted(code, meaning(code)))
                        .with("attCode", code);
        };
        return (code == INSUFFICIENT_RESOURCES ? failure.asTransient() : failure).with(Outcome.REJECTED);
    }

    public static GattException pairingRequired() {
        return ErrorCode.PAIRING_REQUIRED.because("The attribute needs an encrypted link. Pair with the device first.");
    }

    private static String meaning(int code) {
        return switch (code) {
            case 0x01 -> "invalid handle";
            case READ_NOT_PERMITTED -> "read not permitted";
            case WRITE_NOT_PERMITTED -> "write not permitted";
            case REQUEST_NOT_SUPPORTED -> "request not supported";
            case INVALID_OFFSET -> "the offset is past the end of the value";
            case INSUFFICIENT_AUTHORIZATION -> "insufficient authorization";
            case 0x09 -> "too many prepared writes";
            case 0x0b -> "the attribute takes no offset";
            case INVALID_LENGTH -> "the value has the wrong length";
            case UNLIKELY_ERROR -> "unlikely error";
            case INSUFFICIENT_RESOURCES -> "insufficient resources";
            case OUT_OF_SYNC -> "its attribute table has changed";
            case 0x13 -> "value not allowed";
            case 0xfc -> "write request rejected";
            case 0xfd -> "subscribe before writing";
            case IN_PROGRESS -> "a procedure is already in progress";
            case 0xff -> "out of range";
            default -> "see the device's documentation";
        };
    }
}
