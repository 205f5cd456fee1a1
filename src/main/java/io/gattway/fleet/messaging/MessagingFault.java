package io.gattway.fleet.messaging;

/** Why NATS cannot be used, in sentences that name the remedy and hold no secret. */
public final class MessagingFault extends RuntimeException {

    public MessagingFault(String detail) {
        super(detail, null, false, false);
    }
}
