package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.device.DeviceFilter;
import io.gattway.device.Streams;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Opens each kind of stream from arguments, for REST and JSON-RPC alike. */
record Subscriptions(Streams streams) {

    static final Set<String> DEVICE_FILTER = Set.of("name", "service", "manufacturer", "minRssi", "state", "paired");
    static final Set<String> NOTIFICATIONS = Set.of("timeout", "delimiter", "lastEventId");
    static final Set<String> LINK = Set.of("timeout", "lastEventId");
    static final Set<String> ADVERTISEMENTS = Arguments.union(DEVICE_FILTER, Set.of("device", "lastEventId"));
    static final Set<String> EVENTS = Set.of("device", "peripheral", "type", "lastEventId");

    Mono<Flux<Event>> notifications(Permit permit, String device, AttributePath path, Arguments arguments) {
        return streams.notifications(
                        device,
                        path,
                        arguments.text("delimiter", Steps::delimiter).orElse(null),
                        lastEventId(arguments),
                        Steps.options(arguments))
                .map(events -> ofDevice(permit, device, events));
    }

    Mono<Flux<Event>> link(Permit permit, String device, Arguments arguments) {
        return streams.link(device, lastEventId(arguments), Steps.options(arguments))
                .map(events -> ofDevice(permit, device, events));
    }

    private static Flux<Event> ofDevice(Permit permit, String device, Flux<Event> events) {
        Flux<Event> visible = permit.caller().may(Action.SEE_PAIRING)
                ? events
                : events.filter(event -> event.payload().type() != EventType.PAIRING);
        return permit.whileAllowed(List.of(device), visible);
    }

    Mono<Flux<Event>> advertisements(Permit permit, Arguments arguments) {
        List<String> devices = arguments.several("device", permit::device);
        return streams.advertisements(filter(arguments), devices, permit::maySee, lastEventId(arguments))
                .map(events -> permit.whileAllowed(devices, events));
    }

    Mono<Flux<Event>> events(Permit permit, Arguments arguments) {
        Set<EventType> types = Set.copyOf(arguments.several("type", text -> Text.parseConstant(EventType.class, text)));
        Set<String> peripherals = Set.copyOf(arguments.several("peripheral", Function.identity()));
        List<String> devices = arguments.several("device", permit::device);
        if (!peripherals.isEmpty() && !devices.isEmpty()) {
            throw GattException.invalid("device and peripheral cannot be combined: no event has both.");
        }
        Predicate<Payload> named = event -> peripherals.isEmpty()
                || (event instanceof Payload.Hosted hosted && peripherals.contains(hosted.peripheral()));
        return streams.events(devices, types, named.and(permit::maySee), lastEventId(arguments))
                .map(events -> permit.whileAllowed(devices, events));
    }

    static DeviceFilter filter(Arguments arguments) {
        return new DeviceFilter(
                arguments.text("name", Function.identity()).orElse(null),
                arguments.text("service", BleUuid::parse).orElse(null),
                arguments.text("manufacturer", Advertisement::parseCompanyId).orElse(null),
                arguments.number("minRssi", -127, 20).orElse(null),
                arguments.constant("state", LinkState.class).orElse(null),
                arguments.flag("paired").orElse(null));
    }

    static @Nullable String lastEventId(Arguments arguments) {
        return arguments
                .text("lastEventId", Function.identity())
                .filter(id -> !id.isEmpty())
                .orElse(null);
    }
}
