package io.gattway.fleet.owners;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import java.util.Optional;

/** The failure of a call that has come to a gateway which does not own its device. The fleet tries it elsewhere. */
public final class Moved {

    private static final String FACT = "movedTo";
    private static final String UNKNOWN = "";

    private Moved() {}

    static GattException to(String gateway) {
        return ErrorCode.LINK_LOST
                .because("The gateway %s owns the device.".formatted(gateway))
                .with(FACT, gateway);
    }

    static GattException away() {
        return marked(ErrorCode.LINK_LOST.because("The device is passing to another gateway. Try again."));
    }

    /** The same failure, as one that another gateway might not have. */
    public static GattException marked(GattException failure) {
        return failure.with(FACT, UNKNOWN);
    }

    /** Whether it is one of these, and has had no effect. */
    public static boolean isRetryable(GattException failure) {
        return failure.facts().containsKey(FACT) && failure.outcome().orElse(Outcome.NOT_SENT) == Outcome.NOT_SENT;
    }

    public static Optional<String> destinationOf(GattException failure) {
        return Optional.ofNullable((String) failure.facts().get(FACT)).filter(gateway -> !gateway.equals(UNKNOWN));
    }

    /** As a client is told it. */
    public static GattException plain(GattException failure) {
        return failure.without(FACT);
    }
}
