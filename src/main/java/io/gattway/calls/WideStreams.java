package io.gattway.calls;

import io.gattway.device.DeviceFilter;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Opens the streams that are about no one device, as {@link Streams} describes them. */
public interface WideStreams {

    Mono<Flux<Event>> advertisements(
            DeviceFilter filter,
            List<String> devices,
            Predicate<Payload> visible,
            @Nullable String lastEventId,
            Duration interval);

    Mono<Flux<Event>> events(
            List<String> devices, Set<EventType> types, Predicate<Payload> visible, @Nullable String lastEventId);
}
