package io.gattway.access;

/** The one rule set. Every route, JSON-RPC method and batch step is one of these. */
public enum Action {
    SCRAPE(Scope.METRICS),
    /** Listing, scanning, reading and subscribing. */
    READ(Scope.READ),
    WRITE(Scope.WRITE),
    /** Holding or dropping a link, which other clients feel. */
    LINK(Scope.WRITE),
    /** Prompts hold passkeys. */
    SEE_PAIRING(Scope.ADMIN),
    PAIRING(Scope.ADMIN),
    SETTINGS(Scope.ADMIN),
    /** It reaches every device, so a token that is limited to some may not do it. */
    ADAPTER(Scope.ADMIN);

    private final Scope scope;

    Action(Scope scope) {
        this.scope = scope;
    }

    public Scope scope() {
        return scope;
    }

    public boolean isAudited() {
        return this != SCRAPE && this != READ && this != SEE_PAIRING;
    }
}
