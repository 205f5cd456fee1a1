package io.gattway.radio;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** A hosted peripheral's place on an adapter. Do one thing at a time with it. */
public interface Stage {

    /** Where centrals find it, unless the stack picks an address that it does not tell. */
    Optional<DeviceAddress> address();

    /** Replaces what it advertises. After a failure it advertises nothing. */
    Mono<Void> advertise(Broadcast broadcast);

    /** Notifies or indicates to each central that has subscribed, cut to that one's MTU. */
    void send(Characteristic characteristic, Bytes value);

    /** Takes it off the air. It never fails, and the server hears nothing more. */
    Mono<Void> close();
}
