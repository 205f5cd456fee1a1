package io.gattway.contract;

import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** A test with a running gateway. */
public interface UsesGateway {

    Client client();

    /** Of the gateway that has the device's link, which in a fleet need not be the one that takes the calls. */
    default double metric(String series) {
        return client().metric(series);
    }

    /** For what follows a response, such as the end of a linger. */
    default void eventually(ThrowingRunnable assertion) {
        Awaitility.await().atMost(Client.PATIENCE).untilAsserted(assertion);
    }
}
