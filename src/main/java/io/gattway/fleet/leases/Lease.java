package io.gattway.fleet.leases;

import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What the bucket says of one key. It holds for as long as that start of the gateway is in the fleet. */
record Lease(String gateway, String run, Terms terms) {

    /** The run of a lease that only keeps its terms for the next gateway to take it. */
    static final String NOBODY = "none";

    static Optional<Lease> parse(Bytes message) {
        return Wire.read(message.toArray(), Lease.class)
                .filter(lease ->
                        Stream.of(lease.gateway, lease.run, lease.terms).allMatch(Objects::nonNull));
    }

    boolean held() {
        return terms.held();
    }
}
