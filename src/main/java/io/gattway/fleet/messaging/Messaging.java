package io.gattway.fleet.messaging;

import java.time.Duration;
import reactor.core.publisher.Mono;

/** The way to the NATS servers. No method blocks, results come on any thread, and every failure is a {@link MessagingFault}. */
public interface Messaging {

    /** It never reconnects, so nothing that was meant for a lost connection is sent later. */
    Mono<Connection> connect();

    interface Connection {

        /** Makes it if it is not there. A value that is not written again within {@code lifetime} goes, unannounced. */
        Mono<Bucket> bucket(String name, Duration lifetime);

        /** The same for values that stay, on the server's disk. */
        Mono<Bucket> durableBucket(String name);

        Channel channel();

        Mono<MessagingFault> whenLost();

        void close();
    }
}
