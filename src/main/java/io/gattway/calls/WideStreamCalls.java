package io.gattway.calls;

import io.gattway.access.Permit;
import io.gattway.device.DeviceFilter;
import io.gattway.device.Streams;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads the filters of {@code /advertisements} and {@code /events}, and opens them within the caller's rights. */
public final class WideStreamCalls {

    private WideStreamCalls() {}

    public static Mono<Content> advertisements(Invocation call, WideStreams streams) {
        Permit permit = call.permit();
        List<String> devices = call.arguments().several("device", permit::device);
        return streams.advertisements(
                        DeviceFilter.parse(call.arguments()),
                        devices,
                        permit::maySee,
                        StreamCalls.lastEventId(call.arguments()),
                        call.arguments().duration("interval", Arguments.HOUR).orElse(Duration.ZERO))
                .map(events -> new Content.Events(permit.whileAllowed(devices, events)));
    }

    public static Mono<Content> events(Invocation call, WideStreams streams) {
        Permit permit = call.permit();
        Arguments arguments = call.arguments();
        Set<EventType> types = Set.copyOf(arguments.several("type", text -> Text.parseConstant(EventType.class, text)));
        Set<String> peripherals = Set.copyOf(arguments.several("peripheral", Function.identity()));
        List<String> devices = arguments.several("device", permit::device);
        if (!peripherals.isEmpty() && !devices.isEmpty()) {
            throw GattException.invalid("device and peripheral cannot be combined: no event has both.");
        }
        Predicate<Payload> named = event -> peripherals.isEmpty()
                || (event instanceof Payload.Hosted hosted && peripherals.contains(hosted.peripheral()));
        return streams.events(
                        devices,
                        types.isEmpty() && !peripherals.isEmpty() ? Set.of(EventType.PERIPHERAL) : types,
                        named.and(permit::maySee),
                        StreamCalls.lastEventId(arguments))
                .map(events -> new Content.Events(permit.whileAllowed(devices, events)));
    }

    /** Those of this gateway alone. */
    record Own(Streams streams) implements WideStreams {

        @Override
        public Mono<Flux<Event>> advertisements(
                DeviceFilter filter,
                List<String> devices,
                Predicate<Payload> visible,
                @Nullable String lastEventId,
                Duration interval) {
            return streams.advertisements(filter, devices, visible, lastEventId, interval);
        }

        @Override
        public Mono<Flux<Event>> events(
                List<String> devices, Set<EventType> types, Predicate<Payload> visible, @Nullable String lastEventId) {
            return streams.events(devices, types, visible, lastEventId);
        }
    }
}
