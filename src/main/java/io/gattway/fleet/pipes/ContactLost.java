package io.gattway.fleet.pipes;

/** A request or a stream has been cut short between two gateways. */
public final class ContactLost extends RuntimeException {

    private final boolean wasSent;

    ContactLost(String gateway, boolean wasSent) {
        super("Contact with the gateway " + gateway + " was lost.", null, false, false);
        this.wasSent = wasSent;
    }

    /** Whether the other gateway may have the request. */
    public boolean wasSent() {
        return wasSent;
    }
}
