package io.gattway.device.link;

import io.gattway.gatt.GattException;
import io.gattway.loop.Leases;
import java.time.Duration;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** A device's link, as those see it who only send over it. */
public interface SessionSource {

    /** The link with its table, if one stands. */
    Optional<Session> session();

    /** Connects if need be, and keeps trying until cancelled unless that is hopeless. All who wait share the work. */
    Mono<Session> ready();

    /** They keep the link from being released or evicted. */
    Leases uses();

    /** The failure for a caller whose deadline passed while it waited for the link. */
    GattException explainTimeout(Duration timeout);

    /** A paired device that still demands pairing has lost its keys. Any other failure stays as it is. */
    GattException blameBond(GattException failure);

    /** If so, nothing should be tried again by itself. */
    boolean wasDroppedOnPurpose();
}
