package io.gattway.contract;

import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** A test with a running gateway. */
public interface UsesGateway {

    Client client();

    /** For what follows a response, such as the end of a linger. */
    default void eventually(ThrowingRunnable assertion) {
        Awaitility.await().atMost(Client.PATIENCE).untilAsserted(assertion);
    }
}
