package io.gattway.radio;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.WriteMode;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One connection, from its start to its end. Send one operation at a time.
 *
 * <p>An operation fails, unsent, unless its attribute is in the table last discovered and that table
 * still stands. Failures of operations carry an {@code Outcome}. A request for an encrypted attribute
 * sets off a pairing, and gives {@code pairing-required} if its prompt is refused.
 */
public interface Link {

    /** Everything since the link opened, ending with {@code Closed}. Subscribe once. */
    Flux<LinkEvent> events();

    /** The ATT MTU, or the protocol's minimum where the stack does not tell. */
    int mtu();

    Mono<Bytes> read(Attribute.Valued attribute, int offset);

    Mono<Void> write(Attribute.Valued attribute, Bytes value, WriteMode mode, int offset);

    /** Enables notifications or indications until the link ends. Repeating it is harmless. */
    Mono<Void> subscribe(Characteristic characteristic);

    /** Harmless where nothing is enabled at that handle. */
    Mono<Void> unsubscribe(int handle);

    /** Pairs and bonds. Questions come as {@link RadioEvent.Prompted}, and refusing one fails it. */
    Mono<Void> pair();

    /** Ends the link. {@code Closed} always follows. */
    void disconnect();

    /** Stops using the link, and leaves it up. */
    default void release() {}

    /** Whether it was there before we asked for it. */
    default boolean wasOpen() {
        return false;
    }

    /** It was there, but an earlier run of ours opened it. */
    default void reclaim() {}

    /** Whether another program is subscribed to any of the device's characteristics. */
    default boolean hasOtherSubscribers() {
        return false;
    }
}
