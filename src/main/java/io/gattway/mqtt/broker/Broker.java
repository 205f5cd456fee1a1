package io.gattway.mqtt.broker;

import java.util.List;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/** The way to one broker. No method blocks, and results come on any thread. */
public interface Broker {

    /**
     * Opens a connection with a clean session, so that no command waits at the broker to be run long after it was meant.
     * It fails with a {@link BrokerFault}.
     *
     * @param receiver gets the messages one at a time, and the broker is not read meanwhile
     */
    Mono<Connection> connect(Message will, Consumer<Received> receiver);

    /** What is under way when it is lost never ends. */
    interface Connection {

        /** Gives the filters that the broker has refused. */
        Mono<List<TopicFilter>> subscribe(List<TopicFilter> filters);

        /** Completes once the broker has the message, and fails with a {@link BrokerFault} if it refuses it. */
        Mono<Void> publish(Message message);

        Mono<BrokerFault> whenLost();

        /** The broker then does not send the will. It never fails. */
        Mono<Void> close();
    }
}
