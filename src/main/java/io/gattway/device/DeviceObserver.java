package io.gattway.device;

import io.gattway.gatt.DeviceAddress;

/** A feature that follows the devices' states. It is called on the loop, and is not offered to users. */
public interface DeviceObserver {

    DeviceObserver NOBODY = new DeviceObserver() {
        @Override
        public boolean isListening() {
            return false;
        }
    };

    /** It is told and asked nothing else while this is false, except for resets. While no observer listens, no report is made. */
    default boolean isListening() {
        return true;
    }

    /** It comes for each advertisement of each passer-by too, so it must be quick. */
    default void reported(ObservedDevice device, Report report) {}

    /** Its settings, link, table or profiles have changed. It comes as a task of its own, once all of that has settled. */
    default void changed(DeviceAddress device) {}

    /** A client has deleted it, or it has turned out to have another address. */
    default void forgotten(DeviceAddress device) {}

    /** Its encryption counter starts afresh, at a client's request or as its key is changed or taken away. */
    default void counterReset(DeviceAddress device) {}

    /** Whether the device must stay in the list, however long it is silent. */
    default boolean follows(DeviceAddress device) {
        return false;
    }
}
