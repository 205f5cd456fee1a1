package io.gattway.calls;

import io.gattway.events.Event;
import java.util.List;
import reactor.core.publisher.Flux;

/** A call's result that is not simply one JSON value. */
public sealed interface Content {

    /** One JSON array, made a few items at a time as the client takes them. */
    record Pages(Flux<? extends List<?>> pages) implements Content {}

    /** A stream that is open. */
    record Events(Flux<Event> events) implements Content {}

    record Yaml(String text) implements Content {}
}
