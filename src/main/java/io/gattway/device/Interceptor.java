package io.gattway.device;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;

/**
 * Sees each read, write and subscription once its path is resolved, and before anything is sent.
 * Provide one as a Spring bean, or as a service in a plug-in jar. It must be quick and must not block.
 */
public interface Interceptor {

    /**
     * What is about to be done. An exchange is a write and a subscription.
     *
     * @param value all the bytes of a write; otherwise empty
     */
    record Attempt(OperationKind kind, DeviceAddress device, Attribute.Valued attribute, Bytes value) {}

    /** To refuse, throw a {@link GattException}, such as {@code ErrorCode.FORBIDDEN.because(...)}. It may be asked more than once. */
    void check(Attempt attempt);

    /** The same for an L2CAP channel that is about to be opened. Its packets are not shown. */
    default void checkChannel(DeviceAddress device, int psm) {}
}
