package io.gattway.firmware;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Keeps each device's last update across restarts. It is not offered to users. */
public interface UpdateStore {

    /** One device's. */
    @JsonInclude(Include.NON_NULL)
    record Entry(
            DeviceAddress device,
            UpdateView update,
            @Nullable Checkpoint checkpoint) {}

    /** The oldest is first. */
    Mono<List<Entry>> load();

    /** Completes when they are on disk, or have failed to get there: an update is worth more than its record. */
    Mono<Void> save(List<Entry> entries);
}
