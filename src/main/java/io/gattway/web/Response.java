package io.gattway.web;

import reactor.core.publisher.Mono;

/** What a route answers with. */
public interface Response {

    /** Completes when all of it is sent, which for a stream is when that ends. */
    Mono<Void> send(HttpCall call);
}
