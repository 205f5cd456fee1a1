package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.calls.Call.Transport;
import io.gattway.device.Streams;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The calls that open streams of the devices' events. */
record StreamCalls(Streams streams) {

    List<Call> calls() {
        return List.of(
                Call.stream(Resource.CHARACTERISTIC, "/notifications")
                        .options("timeout", "layout", "delimiter", "lastEventId")
                        .runs(this::notifications),
                Call.stream(Resource.DEVICE, "")
                        .only(Transport.JSON_RPC)
                        .options("timeout", "lastEventId")
                        .runs(this::link),
                Call.stream(Resource.GATEWAY, "/advertisements")
                        .options(DeviceCalls.FILTER)
                        .options("device", "lastEventId")
                        .runs(this::advertisements),
                Call.stream(Resource.GATEWAY, "/events")
                        .options("device", "peripheral", "type", "lastEventId")
                        .runs(this::events));
    }

    static @Nullable String lastEventId(Arguments arguments) {
        return arguments
                .text("lastEventId", Function.identity())
                .filter(id -> !id.isEmpty())
                .orElse(null);
    }

    private Mono<Content> notifications(Invocation call) {
        String device = call.device();
        Arguments arguments = call.arguments();
        return streams.notifications(
                        device,
                        call.attribute(),
                        arguments.text("delimiter", Steps::delimiter).orElse(null),
                        lastEventId(arguments),
                        call.options())
                .map(events -> ofDevice(call.permit(), device, events));
    }

    private Mono<Content> link(Invocation call) {
        String device = call.device();
        return streams.link(device, lastEventId(call.arguments()), call.options())
                .map(events -> ofDevice(call.permit(), device, events));
    }

    private Mono<Content> advertisements(Invocation call) {
        Permit permit = call.permit();
        List<String> devices = call.arguments().several("device", permit::device);
        return streams.advertisements(
                        DeviceCalls.filter(call.arguments()), devices, permit::maySee, lastEventId(call.arguments()))
                .map(events -> new Content.Events(permit.whileAllowed(devices, events)));
    }

    private Mono<Content> events(Invocation call) {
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
        return streams.events(devices, types, named.and(permit::maySee), lastEventId(arguments))
                .map(events -> new Content.Events(permit.whileAllowed(devices, events)));
    }

    private static Content ofDevice(Permit permit, String device, Flux<Event> events) {
        Flux<Event> visible = permit.caller().may(Action.SEE_PAIRING)
                ? events
                : events.filter(event -> event.payload().type() != EventType.PAIRING);
        return new Content.Events(permit.whileAllowed(List.of(device), visible));
    }
}
