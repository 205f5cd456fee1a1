package io.gattway.codec.expression;

/** An expression has no result for this packet. It has no stack trace, as packets of other types cause it all the time. */
public final class Undefined extends RuntimeException {

    public enum Reason {
        /** It uses a field that was left out, which has had its own say. */
        FIELD_ABSENT,
        PAST_THE_END,
        /** Such as a division by zero. */
        NO_RESULT
    }

    private final Reason reason;

    Undefined(Reason reason) {
        super(null, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
