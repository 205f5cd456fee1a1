package io.gattway.device.control;

import reactor.core.publisher.Mono;

/** Shortens a link's interval for a large transfer, where that is allowed. The work does not wait for it. */
public interface Boost {

    <T> Mono<T> during(Mono<T> work);
}
