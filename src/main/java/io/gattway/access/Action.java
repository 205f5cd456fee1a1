package io.gattway.access;

/** The one rule set. Every route, JSON-RPC method and batch step is one of these. */
public enum Action {
    SCRAPE(Scope.METRICS),
    /** Listing, scanning, reading and subscribing. */
    READ(Scope.READ),
    WRITE(Scope.WRITE),
    /** Holding, dropping or changing a link, which other clients feel. */
    LINK(Scope.WRITE),
    /** Opening an L2CAP channel, on which anything may be sent. */
    CHANNEL(Scope.WRITE),
    /** Prompts hold passkeys. */
    SEE_PAIRING(Scope.ADMIN),
    PAIRING(Scope.ADMIN),
    SETTINGS(Scope.ADMIN),
    ADAPTER(Scope.ADMIN),
    /** Seeing hosted peripherals, with their values and events. */
    READ_HOSTED(Scope.READ),
    /** Setting a hosted value, or answering for it. */
    WRITE_HOSTED(Scope.WRITE),
    /** Putting a peripheral on air, or deleting it. */
    HOST(Scope.ADMIN),
    /** Seeing a peripheral's device file, which may hold more than it gives to centrals. */
    SEE_DEFINITION(Scope.ADMIN),
    /** Seeing the paths and the faults of the machine's profile files. */
    SEE_FILES(Scope.ADMIN),
    /** Seeing the state of MQTT, with the address of its broker. */
    SEE_BROKER(Scope.READ),
    /** Listing the gateways of the fleet. */
    SEE_FLEET(Scope.READ),
    /** Seeing a device's firmware and its updates. */
    SEE_FIRMWARE(Scope.ADMIN),
    /** Starting or cancelling an update. */
    FIRMWARE(Scope.ADMIN);

    private final Scope scope;

    Action(Scope scope) {
        this.scope = scope;
    }

    public Scope scope() {
        return scope;
    }

    public boolean isAudited() {
        return this != SCRAPE
                && this != READ
                && this != SEE_PAIRING
                && this != READ_HOSTED
                && this != SEE_DEFINITION
                && this != SEE_FILES
                && this != SEE_BROKER
                && this != SEE_FLEET
                && this != SEE_FIRMWARE;
    }

    /** Whether it is about no one device, so that a token which is limited to some may not do it. */
    boolean isGatewayWide() {
        return this == ADAPTER
                || this == READ_HOSTED
                || this == WRITE_HOSTED
                || this == HOST
                || this == SEE_DEFINITION
                || this == SEE_FILES
                || this == SEE_BROKER
                || this == SEE_FLEET;
    }
}
