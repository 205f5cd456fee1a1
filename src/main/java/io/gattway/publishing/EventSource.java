package io.gattway.publishing;

import io.gattway.device.Streams;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Where raw events come from. */
public interface EventSource {

    /** {@code filter} is asked on the loop. */
    Mono<Flux<Event>> events(Set<EventType> types, Predicate<Payload> filter);

    /** Those of one gateway. */
    static EventSource of(Streams streams) {
        return (types, filter) -> streams.events(List.of(), types, filter, null);
    }
}
