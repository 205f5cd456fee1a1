package io.gattway.fleet.settings;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes to the bucket what a merge has found it to lack. Use it on the loop, while no other change is stored. */
record Uploader(Loop loop, SettingsBucket bucket, FleetCopy fleet, Obstacles obstacles) {

    /** A user's change may be waiting, so the rest is left for the next turn. */
    private static final Duration TURN = ofSeconds(1);

    /** An entry that NATS refuses does not hold up the others. The failure comes at the end. */
    Mono<Void> upload(List<SharedEntry> entries) {
        long start = loop.ticks();
        // Settings that move to an identity address are there before they go from the private one.
        return Flux.fromStream(entries.stream()
                        .sorted(Comparator.comparing(entry -> entry.fields().equals(Fields.NONE))))
                .concatMapDelayError(entry -> loop.since(start).compareTo(TURN) < 0 ? upload(entry) : Mono.empty())
                .onErrorMap(failure ->
                        Exceptions.unwrapMultipleExcludingTracebacks(failure).get(0))
                .then();
    }

    private Mono<Void> upload(SharedEntry wanted) {
        SharedEntry present = fleet.of(wanted.device());
        // An alias is taken from a device only if its rival's entry is still the one that says so.
        return fleet.rivalOf(present.device(), present.fields())
                .map(rival -> bucket.catchUpWith(rival)
                        .filter(revision -> revision == fleet.of(rival).revision())
                        .flatMap(confirmed -> write(wanted)))
                .orElseGet(() -> write(wanted));
    }

    /** An alias that this gateway has moved waits for a later turn, until its old device has let go of it. */
    private Mono<Void> write(SharedEntry wanted) {
        DeviceAddress device = wanted.device();
        SharedEntry present = fleet.of(device);
        boolean mustWait = fleet.rivalOf(device, wanted.fields()).isPresent();
        SharedEntry allowed = mustWait ? wanted.with(wanted.fields().withoutAlias()) : wanted;
        if (allowed.fields().equals(present.fields())
                && (mustWait || allowed.history().equals(present.history()))) {
            return Mono.empty();
        }
        SharedEntry entry = bucket.marked(allowed);
        Optional<Bytes> message = entry.message();
        if (message.isEmpty()) {
            obstacles.add(Clash.tooLarge(device));
            return Mono.empty();
        }
        return bucket.write(entry, message.get())
                .doOnNext(fleet::accept)
                .hasElement()
                .flatMap(isWritten ->
                        isWritten ? Mono.empty() : bucket.catchUpWith(device).then());
    }
}
