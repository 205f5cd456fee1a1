package io.gattway.fleet.messaging;

import io.gattway.gatt.Bytes;
import java.util.function.Consumer;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** Messages between gateways, over one connection. Each arrives once or not at all, and a sender's arrive in order. */
public interface Channel {

    /** It goes to those who listen now. */
    void publish(String subject, Bytes message);

    /** It listens for as long as the connection lasts. */
    void subscribe(String subject, Consumer<Bytes> handler);

    /** Fails if nobody serves the subject. If the answer is lost it may never end, so give it a deadline. */
    Mono<Bytes> request(String subject, Bytes message);

    /** It serves for as long as the connection lasts. A request whose answer fails gets none. */
    void serve(String subject, Function<Bytes, Mono<Bytes>> handler);
}
