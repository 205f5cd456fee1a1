package io.gattway.device;

import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/**
 * The sole use of one link, for a protocol of many requests. They go out one at a time, in the order in which they are
 * subscribed to. Use it on the loop. It is not offered to users.
 */
public interface Conversation {

    AttributeTable table();

    /** How many bytes one packet carries. */
    int payloadLength();

    Mono<Bytes> read(Characteristic characteristic);

    Mono<Void> request(Characteristic characteristic, Bytes value);

    /** Writes without response, in as many packets of this length as it takes. */
    Mono<Void> command(Characteristic characteristic, Bytes value, int packetLength);

    /** Has the characteristic's notifications or indications given to the listener, until the conversation ends. */
    Mono<Void> listen(Characteristic characteristic, Consumer<Bytes> listener);
}
