package io.gattway.radio.sim.update;

/** Why MCUmgr refuses a request. */
enum SmpError {
    NO_MEMORY(2),
    INVALID(3),
    TOO_LONG(7),
    NOT_SUPPORTED(8),
    CORRUPT(9),
    VERSION_TOO_NEW(13),

    NO_ANSWER(0, 3, 5),

    HASH_NOT_FOUND(1, 8, 1),
    NO_FREE_SLOT(1, 9, 6),
    INVALID_SLOT(1, 14, 3),
    INVALID_OFFSET(1, 20, 3),
    INVALID_LENGTH(1, 21, 3),
    INVALID_HEADER(1, 22, 3),
    INVALID_MAGIC(1, 23, 1),
    INVALID_HASH(1, 24, 3),
    RUNNING_VERSION_IS_NEWER(1, 27, 6),
    ALREADY_PENDING(1, 28, 6),
    IMAGE_TOO_LARGE(1, 30, 1),
    DATA_OVERRUN(1, 31, 1),
    CONFIRMATION_DENIED(1, 32, 1),
    TEST_OF_ACTIVE_DENIED(1, 33, 1);

    private static final int NO_GROUP = -1;

    final int group;
    final int groupCode;

    /** All that version 1 of the protocol can say. */
    final int generalCode;

    SmpError(int generalCode) {
        this(NO_GROUP, 0, generalCode);
    }

    SmpError(int group, int groupCode, int generalCode) {
        this.group = group;
        this.groupCode = groupCode;
        this.generalCode = generalCode;
    }

    boolean hasGroup() {
        return group != NO_GROUP;
    }

    Refusal refusal() {
        return new Refusal(this);
    }

    /** Ends the handling of a request. */
    static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1;

        final SmpError error;

        private Refusal(SmpError error) {
            super(error.name(), null, false, false);
            this.error = error;
        }
    }
}
