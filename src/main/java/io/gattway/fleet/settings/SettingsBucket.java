package io.gattway.fleet.settings;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.messaging.Bucket;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** The bucket of settings over one connection. Use it on the loop, where its results come too, and one call at a time. */
final class SettingsBucket {

    static final String NAME = "gattway_settings";

    private static final String EPOCH = "epoch";
    private static final Duration NEWS_WAIT = ofSeconds(2);
    private static final Duration NEWS_POLL = ofMillis(5);

    private record Epoch(String epoch) {}

    private final Loop loop;
    private final Bucket bucket;
    private final FieldCodec codec;
    private final Runnable onNews;
    private final Map<DeviceAddress, SharedEntry> news = new HashMap<>();
    private long watchedUpTo;

    SettingsBucket(Loop loop, Bucket bucket, FieldCodec codec, Runnable onNews) {
        this.loop = loop;
        this.bucket = bucket;
        this.codec = codec;
        this.onNews = onNews;
    }

    /** Completes once all entries are among the news. Each is parsed before it comes on the loop. */
    Mono<Void> watch() {
        return onLoop(bucket.watch(entry -> {
            Optional<SharedEntry> shared = SharedEntry.read(entry, codec);
            loop.execute(() -> {
                watchedUpTo = Math.max(watchedUpTo, entry.revision());
                shared.ifPresent(this::note);
            });
        }));
    }

    /** The latest entry of each device that has been heard of since the last call. */
    List<SharedEntry> takeNews() {
        List<SharedEntry> taken = List.copyOf(news.values());
        news.clear();
        return taken;
    }

    /** What tells this bucket from all others. Empty if it has been wiped. */
    Mono<String> epoch() {
        return onLoop(bucket.get(EPOCH)).map(entry -> Fields.hash(entry.value()));
    }

    /** The same, which the first gateway to ask makes up. */
    Mono<String> establishEpoch() {
        Bytes proposal =
                Wire.write(new Epoch(HexFormat.of().toHexDigits(loop.random().nextLong())));
        return onLoop(bucket.create(EPOCH, proposal))
                .map(revision -> Fields.hash(proposal))
                .switchIfEmpty(Mono.defer(this::epoch))
                .switchIfEmpty(Mono.error(() -> new MessagingFault("The bucket " + NAME + " is not ready yet.")));
    }

    /**
     * Gives the revision of the device's entry, if it has one, once that is among the news with all that was written before
     * it. An alias that has moved would otherwise seem to be on two devices.
     */
    Mono<Long> catchUpWith(DeviceAddress device) {
        return onLoop(Mono.defer(() -> bucket.get(device.id())))
                .flatMap(entry -> watched(entry.revision(), loop.ticks())
                        .doOnSuccess(done -> SharedEntry.read(entry, codec).ifPresent(this::note))
                        .thenReturn(entry.revision()));
    }

    /** Every entry goes through this on its way to {@link #write}. Settings of a later release keep their history. */
    SharedEntry marked(SharedEntry entry) {
        return entry.marked(codec.format().fields(), loop.random().nextInt());
    }

    /** Gives the entry as written, or nothing if another write has come since its revision. */
    Mono<SharedEntry> write(SharedEntry entry, Bytes message) {
        String key = entry.device().id();
        return onLoop(entry.hasValue() ? bucket.update(key, message, entry.revision()) : bucket.create(key, message))
                .map(entry::writtenAt);
    }

    private Mono<Void> watched(long revision, long since) {
        if (watchedUpTo >= revision) {
            return Mono.empty();
        }
        return loop.since(since).compareTo(NEWS_WAIT) < 0
                ? loop.delay(NEWS_POLL).then(Mono.defer(() -> watched(revision, since)))
                : Mono.error(new MessagingFault("NATS is not passing on the changes of settings."));
    }

    private void note(SharedEntry entry) {
        news.merge(entry.device(), entry, (old, next) -> next.revision() > old.revision() ? next : old);
        onNews.run();
    }

    private <T> Mono<T> onLoop(Mono<T> call) {
        return call.publishOn(loop.scheduler());
    }
}
