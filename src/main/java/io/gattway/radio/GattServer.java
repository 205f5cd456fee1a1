package io.gattway.radio;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import reactor.core.publisher.Mono;

/** Answers the centrals of a hosted peripheral. The stack calls it on the loop, in the order of their requests. */
public interface GattServer {

    /** Who asks, over a link with this MTU. */
    record Central(DeviceAddress address, int mtu) {}

    /** It must answer within 5 s, and never fail. So must {@link #write}. */
    Mono<Verdict> read(Central central, Attribute.Valued attribute, int offset);

    Mono<Verdict> write(Central central, Attribute.Valued attribute, Bytes value, int offset);

    /** A central has subscribed, or the last one has stopped. BlueZ does not say which. */
    void subscriptionChanged(Characteristic characteristic, boolean subscribed);

    /** A central has confirmed an indication. */
    void confirmed(Characteristic characteristic);

    /** A link to the adapter has begun or ended. It reaches all the adapter's peripherals. */
    void centralChanged(DeviceAddress central, boolean connected);

    /** The stack has taken the peripheral off the air, and its stage is closed. */
    void withdrawn(String why);
}
