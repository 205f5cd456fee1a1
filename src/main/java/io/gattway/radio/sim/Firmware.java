package io.gattway.radio.sim;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** What a simulated device does with the requests that reach it. A refusal is an error from {@link Att#refusal}. */
interface Firmware {

    Mono<Bytes> read(SimulatedLink link, Attribute.Valued attribute, int offset);

    Mono<Void> write(SimulatedLink link, Attribute.Valued attribute, Bytes value, int offset);

    /** The subscription ends when the result is disposed. */
    Disposable subscribe(SimulatedLink link, Characteristic characteristic);

    default void linkChanged(SimulatedLink link, boolean open) {}
}
