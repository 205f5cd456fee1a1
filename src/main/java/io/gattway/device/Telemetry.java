package io.gattway.device;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Is told what the device manager does, on the loop. A failure of null means success. */
public interface Telemetry {

    /** A call has left the queue for the device. */
    default void operationStarted(OperationKind kind, Duration waited) {}

    /** A caller has its answer, so long after it asked. */
    default void operationEnded(OperationKind kind, @Nullable ErrorCode failure, Duration took) {}

    default void connectEnded(@Nullable ErrorCode failure) {}

    default void linkEnded(DisconnectReason reason) {}

    default void notified() {}

    default void heard() {}

    default void scanRestarted() {}
}
