package io.gattway.calls;
import io.gattway.device.DeviceFilter;
import io.gattway.events.Payload;
import org.jspecify.annotations.Nullable;
import io.gattway.events.Event;
import java.util.Set;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Flux;
import io.gattway.events.EventType;
import java.util.List;

/** Opens the streams that are about no one device, as {@link Streams} describes them. */
public interface WideStreams {

    Mono<Flux<Event>> advertisements(DeviceFilter filter, List<String> devices, Predicate<Payload> visible, @Nullable String lastEventId);

    Mono<Flux<Event>> events(List<String> devices, Set<EventType> types, Predicate<Payload> visible, @Nullable String lastEventId);
}
