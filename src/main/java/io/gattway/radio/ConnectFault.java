package io.gattway.radio;

import io.gattway.gatt.GattException;
import java.util.Optional;

/** How far a failed {@link Radio#connect} got. It travels on the failure, and is not shown to clients. */
public sealed interface ConnectFault {

    /** The stack grew tired of waiting for the device. */
    record Unanswered() implements ConnectFault {}

    /** The stack has another connect in the way. */
    record Busy() implements ConnectFault {}

    /** The controller would not try, or made no link. */
    record Refused() implements ConnectFault {}

    /** The link came up, and ended at once. */
    record Dropped(LinkLoss loss) implements ConnectFault {}

    default GattException markOn(GattException failure) {
        return failure.with(ConnectFault.class.getName(), this);
    }

    static Optional<ConnectFault> of(GattException failure) {
        return Optional.ofNullable((ConnectFault) failure.facts().get(ConnectFault.class.getName()));
    }

    static GattException removeFrom(GattException failure) {
        return failure.without(ConnectFault.class.getName());
    }
}
