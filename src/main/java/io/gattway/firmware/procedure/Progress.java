package io.gattway.firmware.procedure;

import io.gattway.events.UpdateState;
import reactor.core.publisher.Mono;

/** What a procedure tells its job. */
public interface Progress {

    /** The device can take the file, and the update is about to change it. */
    void accepted(long bytesTotal);

    void reached(UpdateState state);

    /** The device has so many bytes. */
    void sent(long bytes);

    /** Completes when it is on disk, for an update after a restart to start from. */
    Mono<Void> remember(Checkpoint checkpoint);
}
