package io.gattway.firmware.procedure;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One update by one protocol. It finds out on each link where the device stands, so any attempt can be repeated. */
public interface Procedure {

    /** How an attempt has ended, if not by a failure. */
    sealed interface Stage {

        /** {@code detail} is what a person should know of the result. */
        record Done(@Nullable String detail) implements Stage {}

        /** The device is restarting, and the next attempt finds it again. */
        record Restarting() implements Stage {}
    }

    Stage RESTARTING = new Stage.Restarting();

    /** Takes the update as far as one link allows. The device must be reached within {@code wait}. */
    Mono<Stage> attempt(Duration wait);

    /** Ends the links that may be in a state that nobody knows. */
    Mono<Void> disconnect();

    /** Lets the device go back to work after a failure, as far as that can be done. */
    Mono<Void> abandon();

    /** Where a failure now would leave the device. */
    Optional<String> aftermath();

    /** The update has ended. */
    default void close() {}
}
