package io.gattway.device.link;

import io.gattway.gatt.AttributeTable;
import io.gattway.radio.Link;
import reactor.core.publisher.Mono;

/** A link with the table that stands on it. */
public record Session(Link link, AttributeTable table, Mono<Void> whenLinkEnds) {}
