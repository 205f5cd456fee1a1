package io.gattway.device;

import io.gattway.gatt.AttributeTable;
import io.gattway.radio.Link;
import reactor.core.publisher.Mono;

/** A link with the table that stands on it. */
record Session(Link link, AttributeTable table, Mono<Void> whenLinkEnds) {}
