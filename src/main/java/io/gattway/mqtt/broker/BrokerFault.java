package io.gattway.mqtt.broker;

/** Why the broker cannot be used, in sentences that name the remedy and hold no secret. */
public final class BrokerFault extends RuntimeException {

    private final String detail;

    public BrokerFault(String detail) {
        super(detail, null, false, false);
        this.detail = detail;
    }

    public String detail() {
        return detail;
    }
}
