package io.gattway.fleet.leases;

import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import java.util.Optional;

/**
 * What the bucket says of one key. It holds for as long as that start of the gateway is in the fleet.
 *
 * @param held whether a client wants it to have a holder, so that another takes it up if this one dies
 */
record Lease(String gateway, String run, boolean held) {

    /** The run of a lease that is held for a client, and waits for a gateway to take it. */
    static final String NOBODY = "none";

    static Optional<Lease> parse(Bytes message) {
        return Wire.read(
                message,
                json -> new Lease(
                        json.required("gateway").stringValue(),
                        json.required("run").stringValue(),
                        json.required("held").booleanValue()));
    }
}
