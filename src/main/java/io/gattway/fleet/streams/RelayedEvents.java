package io.gattway.fleet.streams;

import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Text;
import java.time.Instant;
import reactor.core.publisher.Flux;

/** Reads back the events that another gateway has printed. */
public final class RelayedEvents {

    private record Envelope(String id, String type, Instant at) {}

    private RelayedEvents() {}

    /** A type that this release does not know is passed over. Any other event that it cannot read becomes a gap. */
    public static Flux<Event> read(Flux<byte[]> printed) {
        return printed.mapNotNull(json -> Wire.readValue(json, Envelope.class)
                .flatMap(envelope ->
                        Text.findConstant(EventType.class, envelope.type()).map(type -> eventOf(envelope, type, json)))
                .orElse(null));
    }

    private static Event eventOf(Envelope envelope, EventType type, byte[] json) {
        return Wire.readValue(json, classOf(type))
                .map(payload -> Event.relayed(envelope.id(), envelope.at(), payload, json))
                .orElseGet(() -> Event.notice(null, new Payload.Gap(Payload.Gap.Cause.GATEWAY_LOST, 1L)));
    }

    private static Class<? extends Payload> classOf(EventType type) {
        return switch (type) {
            case SUBSCRIBED -> Payload.Subscribed.class;
            case NOTIFICATION -> Payload.Notification.class;
            case ADVERTISEMENT -> Payload.Advertised.class;
            case CONNECTION -> Payload.ConnectionChanged.class;
            case GAP -> Payload.Gap.class;
            case WRITTEN -> Payload.Written.class;
            case PROGRESS -> Payload.Progress.class;
            case SERVICES_CHANGED -> Payload.ServicesChanged.class;
            case ADAPTER -> Payload.AdapterChanged.class;
            case PAIRING -> Payload.Pairing.class;
            case POLLED -> Payload.Polled.class;
            case PRESENCE -> Payload.PresenceChanged.class;
            case PROBLEM -> Payload.Problem.class;
            case PERIPHERAL -> Payload.Hosted.class;
            case COUNTER_RESTARTED -> Payload.CounterRestarted.class;
            case FIRMWARE -> Payload.Firmware.class;
        };
    }
}
