package io.gattway.fleet.leases;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The latest that this gateway has seen of each lease in the bucket. It may lag, so it decides nothing. */
final class SeenLeases<K> {

    /** The revision of what is known from an earlier connection. The server may have lost it since. */
    static final long UNCONFIRMED = 0;

    /** {@code lease} is absent once it has been deleted. */
    record Seen(@Nullable Lease lease, long revision, long ticks) {}

    private final Loop loop;
    private final Map<K, Seen> seen = new HashMap<>();

    SeenLeases(Loop loop) {
        this.loop = loop;
    }

    /** Whether it is news. A write's result and the watch tell the same things, in any order. */
    boolean note(K key, @Nullable Lease lease, long revision) {
        Seen before = seen.get(key);
        if (before != null && before.revision() >= revision) {
            return false;
        }
        seen.put(key, new Seen(lease, revision, loop.ticks()));
        return true;
    }

    /** Deleting gives no revision, and only those before it must be passed over. */
    void deleted(K key, long revision) {
        if (revisionOf(key) == revision) {
            seen.put(key, new Seen(null, revision, loop.ticks()));
        }
    }

    Optional<Lease> leaseOf(K key) {
        return Optional.ofNullable(seen.get(key)).map(Seen::lease);
    }

    long revisionOf(K key) {
        return Optional.ofNullable(seen.get(key)).map(Seen::revision).orElse(UNCONFIRMED);
    }

    boolean isOlderThan(K key, Duration age) {
        Seen last = seen.get(key);
        return last == null || loop.since(last.ticks()).compareTo(age) >= 0;
    }

    List<K> keys(Predicate<Lease> wanted) {
        return seen.entrySet().stream()
                .filter(each -> each.getValue().lease() != null
                        && wanted.test(each.getValue().lease()))
                .map(Map.Entry::getKey)
                .toList();
    }

    void doubtAll() {
        seen.replaceAll((key, old) -> new Seen(old.lease(), UNCONFIRMED, loop.ticks()));
    }

    /** {@code lifetime} says how long each is worth keeping. */
    void forgetOld(Function<Seen, Duration> lifetime) {
        seen.values().removeIf(each -> loop.since(each.ticks()).compareTo(lifetime.apply(each)) > 0);
    }
}
