package io.gattway.fleet.carrying;

import io.gattway.events.Event;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * A device's stream at one gateway. It completes when that no longer owns the device.
 *
 * @param layout that of the table in which its path was resolved
 */
record OpenStream(String gateway, @Nullable String layout, Flux<Event> events) {}
