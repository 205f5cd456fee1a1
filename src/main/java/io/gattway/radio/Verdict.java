package io.gattway.radio;

import io.gattway.gatt.Att;
import io.gattway.gatt.Bytes;

/** A hosted peripheral's answer to a request. */
public sealed interface Verdict {

    Verdict DONE = new Granted(Bytes.EMPTY);

    /** The value is empty for a write. */
    record Granted(Bytes value) implements Verdict {}

    record Refused(int attCode) implements Verdict {

        /** What {@link #canSend} allows, for messages. */
        public static final String SENDABLE = "0x02, 0x03, 0x06, 0x07, 0x08, 0x0d, 0x0e, 0x80 to 0x9f and 0xfe";

        /** BlueZ takes D-Bus errors, which stand for these codes only. Any other goes out as 0x0e. */
        public static boolean canSend(int attCode) {
            return switch (attCode) {
                case Att.READ_NOT_PERMITTED,
                        Att.WRITE_NOT_PERMITTED,
                        Att.REQUEST_NOT_SUPPORTED,
                        Att.INVALID_OFFSET,
                        Att.INSUFFICIENT_AUTHORIZATION,
                        Att.INVALID_LENGTH,
                        Att.UNLIKELY_ERROR,
                        Att.IN_PROGRESS -> true;
                default -> Att.isApplicationError(attCode);
            };
        }
    }
}
