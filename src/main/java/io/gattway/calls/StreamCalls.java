package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.Listening;
import io.gattway.device.Steps;
import io.gattway.device.Streams;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.gatt.ErrorCode;
import io.gattway.json.Arguments;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The calls that open streams of the devices' events. */
record StreamCalls(Streams streams) {

    private static final Parameter DELIMITER =
            Parameter.text("delimiter", "Joins packets into messages that end with these bytes, in hex.");
    private static final Parameter FRAMES = Parameter.of(
            "frames", Boolean.class, "Joins packets into the frames that the characteristic's profile describes.");
    private static final Parameter DEVICES = Parameter.text(
                    "device", "Up to 256 addresses or aliases, repeated or with commas.")
            .withId("deviceFilter");
    private static final Parameter PERIPHERALS = Parameter.text(
                    "peripheral", "Only the events of these hosted peripherals, up to 256, with commas between them.")
            .withId("peripheralFilter");
    private static final Parameter INTERVAL = Parameter.of(
                    "interval",
                    Duration.class,
                    "Thins the stream to about one report of each device in so long, 1h at most. A report with a new part, or a button's or contact's news, still passes.")
            .withExample("5s");
    private static final Parameter TYPES =
            Parameter.text("type", "Event types, repeated or with commas. Gaps always pass.");

    List<Call> calls() {
        return List.of(
                Call.stream(Resource.CHARACTERISTIC, "/notifications")
                        .options(Options.TIMEOUT, Options.LAYOUT, DELIMITER, FRAMES, Options.FORCE)
                        .options(Options.RESUMING)
                        .id("streamNotifications")
                        .describe(
                                Tag.STREAMS,
                                "Stream notifications and indications",
                                "It holds the link, and stays open while the link is down.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(this::notifications),
                Call.stream(Resource.DEVICE, "")
                        .only(Transport.JSON_RPC)
                        .options(Options.TIMEOUT, Options.LAST_EVENT_ID)
                        .runs(this::link),
                Call.stream(Resource.GATEWAY, "/advertisements")
                        .options(DeviceCalls.FILTER)
                        .options(DEVICES, INTERVAL)
                        .options(Options.RESUMING)
                        .id("streamAdvertisements")
                        .describe(Tag.STREAMS, "Stream advertisements", "It scans while it is open.")
                        .failsWith(ErrorCode.DEVICE_NOT_FOUND)
                        .runs(call -> WideStreamCalls.advertisements(call, new WideStreamCalls.Own(streamsFor(call)))),
                Call.stream(Resource.GATEWAY, "/events")
                        .options(DEVICES, PERIPHERALS, TYPES)
                        .options(Options.RESUMING)
                        .id("streamEvents")
                        .describe(
                                Tag.STREAMS,
                                "Stream everything that happens",
                                "It only watches: it starts no scan or subscription.")
                        .failsWith(ErrorCode.DEVICE_NOT_FOUND)
                        .runs(call -> WideStreamCalls.events(call, new WideStreamCalls.Own(streamsFor(call)))));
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
        return streamsFor(call)
                .listen(
                        device,
                        call.attribute(),
                        new Listening(
                                arguments.text("delimiter", Steps::delimiter).orElse(null),
                                arguments.flag("frames").orElse(false),
                                Steps.force(arguments)),
                        lastEventId(arguments),
                        call.options())
                .map(events -> ofDevice(call.permit(), device, events));
    }

    private Mono<Content> link(Invocation call) {
        String device = call.device();
        return streamsFor(call)
                .link(device, lastEventId(call.arguments()), call.options())
                .map(events -> ofDevice(call.permit(), device, events));
    }

    private Streams streamsFor(Invocation call) {
        return call.checkOnly() ? streams.dryRun() : streams;
    }

    private static Content ofDevice(Permit permit, String device, Flux<Event> events) {
        Flux<Event> visible = permit.caller().may(Action.SEE_PAIRING)
                ? events
                : events.filter(event -> event.payload().type() != EventType.PAIRING);
        return new Content.Events(permit.whileAllowed(List.of(device), visible));
    }
}
