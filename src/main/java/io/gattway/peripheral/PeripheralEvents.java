package io.gattway.peripheral;

import io.gattway.events.Event;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.events.Payload.Hosted;
import io.gattway.events.StreamRequest;
import io.gattway.events.Topic;
import io.gattway.gatt.Attribute;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;

/** Publishes one peripheral's events. */
record PeripheralEvents(String peripheral, EventHub hub, Topic topic) {

    Hosted event(Hosted.Action action) {
        return Hosted.of(peripheral, action);
    }

    void publish(Hosted event) {
        hub.publish(topic, event);
    }

    /** The events of one attribute, if given, and those of the peripheral as a whole. */
    Flux<Event> open(
            @Nullable Attribute attribute, @Nullable Payload greeting, @Nullable String lastEventId, Disposable lease) {
        Predicate<Payload> wanted = payload -> attribute == null
                || !(payload instanceof Hosted event)
                || event.path() == null
                || event.path().equals(attribute.path());
        return hub.open(new StreamRequest(List.of(topic), wanted, greeting, lastEventId, null), lease);
    }
}
