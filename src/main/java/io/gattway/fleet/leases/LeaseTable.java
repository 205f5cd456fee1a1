package io.gattway.fleet.leases;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Bucket;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Gives each key one holder in the fleet. A lease lasts as long as its holder's membership, so thousands of them cost
 * no more renewals than one. Out of the fleet, the gateway keeps its leases and grants itself more; when it is back,
 * the bucket decides. Use it on the loop.
 */
public final class LeaseTable<K> implements Membership.Listener {

    /** It only clears the bucket of what dead gateways and deletions leave. */
    private static final Duration LIFETIME = ofMinutes(10);

    private static final Duration RENEWAL = LIFETIME.dividedBy(3);
    private static final Duration REVIEW = ofSeconds(1);

    /** How long others' leases are respected though NATS is lost, as most outages are a restart of the server. */
    private static final Duration GRACE = Membership.LEASE;

    /** Is told on the loop. */
    public interface Listener<K> {

        /** {@code held} says that a client wants it to have a holder. */
        void gained(K key, boolean held);

        /** It has been released, handed over, or found to be another's. */
        void lost(K key);
    }

    /** The name of the bucket, and how keys are spelt in it: with letters, digits, dashes and underscores. */
    public record Keys<K>(String bucket, Function<K, String> print, Function<String, Optional<K>> parse) {}

    private final Loop loop;
    private final Keys<K> keys;
    private final MemberList members;
    private final Listener<K> listener;
    private final SeenLeases<K> seen;

    /** One write at a time keeps those of a key in order, and lets the membership's renewals in between. */
    private final Lane writes;

    private final Map<K, Terms> own = new HashMap<>();

    private final Map<K, Sinks.One<String>> claims = new HashMap<>();
    private final Set<K> confirming = new HashSet<>();
    private final Map<K, Integer> leaving = new HashMap<>();
    private final Sinks.Empty<Void> firstAttempt = Sinks.unsafe().empty();
    private final Disposable.Swap reviews = Disposables.swap();
    private @Nullable Bucket bucket;
    private boolean hasTriedToJoin;
    private boolean isJoined;
    private long leftAt;

    public LeaseTable(Loop loop, Keys<K> keys, MemberList members, Listener<K> listener) {
        this.loop = loop;
        this.keys = keys;
        this.members = members;
        this.listener = listener;
        this.seen = new SeenLeases<>(loop);
        this.writes = new Lane(loop, Integer.MAX_VALUE, LeaseTable::undecided);
    }

    public boolean owns(K key) {
        return own.containsKey(key);
    }

    public Set<K> owned() {
        return Set.copyOf(own.keySet());
    }

    /** The gateway to turn to, as far as is known. */
    public Optional<String> holderOf(K key) {
        if (owns(key)) {
            return Optional.of(members.name());
        }
        return isJoined || loop.since(leftAt).compareTo(GRACE) < 0
                ? seen.leaseOf(key).filter(this::isOthers).map(Lease::gateway)
                : Optional.empty();
    }

    /** Whether nobody seems to have it. Out of the fleet, those who had a lease are taken to have it still. */
    public boolean isVacant(K key) {
        return hasTriedToJoin
                && !owns(key)
                && !leaving.containsKey(key)
                && seen.leaseOf(key).filter(this::isOthers).isEmpty();
    }

    /** Whether a client wants it held, and its holder is gone. */
    public boolean isOrphan(K key) {
        return seen.leaseOf(key).filter(Lease::held).isPresent() && isVacant(key);
    }

    public List<K> orphans() {
        return seen.keys(Lease::held).stream().filter(this::isVacant).toList();
    }

    /**
     * Takes the lease unless another has it, and gives the name of its holder. Those who ask are answered in order. It
     * fails if NATS does not decide, and may then be asked again.
     */
    public Mono<String> acquire(K key) {
        return Mono.defer(() -> {
            if (!hasTriedToJoin) {
                return firstAttempt.asMono().then(acquire(key));
            }
            Sinks.One<String> pending = claims.get(key);
            if (pending != null) {
                return pending.asMono();
            }
            // The holder of an unconfirmed lease is about to write it again.
            boolean isSettled = owns(key) || !isJoined || seen.revisionOf(key) == SeenLeases.UNCONFIRMED;
            Optional<String> holder = holderOf(key).filter(any -> isSettled);
            if (holder.isEmpty() && isJoined) {
                return claim(key, true);
            }
            if (holder.isEmpty()) {
                gain(key, termsOf(key).withHeld(false));
            }
            return Mono.just(holder.orElse(members.name()));
        });
    }

    /** Those of this gateway's lease, or else of the last that it has seen. */
    public Terms termsOf(K key) {
        return Optional.ofNullable(own.get(key))
                .or(() -> seen.leaseOf(key).map(Lease::terms))
                .orElse(Terms.NONE);
    }

    /** It does nothing unless the lease is this gateway's. */
    public void changeTerms(K key, UnaryOperator<Terms> change) {
        Terms before = own.get(key);
        if (before != null && !before.equals(own.computeIfPresent(key, (same, old) -> change.apply(old)))) {
            confirm(key);
        }
    }

    /** Out of the fleet, one that the bucket has is kept, so ask again later. */
    public void release(K key) {
        if (isJoined || seen.leaseOf(key).filter(this::isOwn).isEmpty()) {
            handOver(key, members.name(), Lease.NOBODY);
        }
    }

    /** This gateway stops first, and the other starts when it sees the lease. */
    public void handOver(K key, String gateway, String run) {
        Terms terms = own.remove(key);
        if (terms == null) {
            return;
        }
        leaving.merge(key, 1, Integer::sum);
        listener.lost(key);
        var next = new Lease(gateway, run, terms);
        Runnable done = () -> leaving.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
        loop.awaitEnd(writes.insist(() -> passOn(key, next)), done, failure -> done.run());
    }

    @Override
    public Mono<Void> joining(Messaging.Connection connection) {
        return connection
                .bucket(keys.bucket(), LIFETIME)
                .flatMap(opened -> loop.enter(() -> {
                    bucket = opened;
                    seen.doubtAll();
                    return opened.watch(entry -> loop.execute(() -> {
                        if (opened.equals(bucket)) {
                            heard(entry);
                        }
                    }));
                }));
    }

    @Override
    public void joined(Channel channel) {
        isJoined = true;
        reviews.update(loop.repeat(REVIEW, round -> review()));
        attemptEnded();
        review();
    }

    @Override
    public void left() {
        if (isJoined) {
            leftAt = loop.ticks();
        }
        isJoined = false;
        bucket = null;
        reviews.update(null);
        // After a crash, NATS is there and the fleet goes on. Acting alone would make a second holder.
        if (!members.awaitsName()) {
            attemptEnded();
        }
    }

    private void attemptEnded() {
        hasTriedToJoin = true;
        firstAttempt.tryEmitEmpty();
    }

    private void review() {
        seen.forgetOld(
                each -> each.lease() == null || (each.revision() == SeenLeases.UNCONFIRMED && isOthers(each.lease()))
                        ? GRACE.multipliedBy(2)
                        : LIFETIME);
        seen.keys(this::isOwn).forEach(this::follow);
        owned().forEach(this::confirm);
    }

    private void heard(Bucket.Entry entry) {
        keys.parse().apply(entry.key()).ifPresent(key -> {
            if (seen.note(key, Lease.parse(entry.value()).orElse(null), entry.revision())) {
                follow(key);
            }
        });
    }

    /** Does as the bucket says. */
    private void follow(K key) {
        seen.leaseOf(key).ifPresent(lease -> {
            if (isOwn(lease) && !leaving.containsKey(key) && seen.revisionOf(key) != SeenLeases.UNCONFIRMED) {
                gain(key, lease.terms());
            } else if (isOthers(lease)) {
                lose(key);
            }
        });
    }

    /** Writes a lease of this gateway's own, unless the bucket has it as it is. */
    private void confirm(K key) {
        boolean stands = seen.revisionOf(key) != SeenLeases.UNCONFIRMED
                && seen.leaseOf(key).equals(Optional.of(ownLease(key)))
                && !seen.isOlderThan(key, RENEWAL);
        if (isJoined && !stands && !claims.containsKey(key) && confirming.add(key)) {
            claim(key, false)
                    .onErrorComplete()
                    .doOnTerminate(() -> confirming.remove(key))
                    .subscribe();
        }
    }

    private Mono<String> claim(K key, boolean isNew) {
        Sinks.One<String> result = Sinks.unsafe().one();
        if (isNew) {
            claims.put(key, result);
        }
        loop.await(
                writes.insist(() -> isNew || owns(key) ? write(key) : Mono.just(members.name())),
                holder -> {
                    claims.remove(key, result);
                    result.tryEmitValue(holder);
                },
                failure -> {
                    claims.remove(key, result);
                    result.tryEmitError(failure);
                });
        return result.asMono();
    }

    private Mono<String> write(K key) {
        String name = keys.print().apply(key);
        long revision = seen.revisionOf(key);
        boolean isRenewal = revision != SeenLeases.UNCONFIRMED
                && seen.leaseOf(key).filter(this::isOwn).isPresent();
        Mono<String> contest = ask(open -> open.get(name)).flatMap(entry -> contest(key, entry));
        return take(key, (open, value) -> isRenewal ? open.update(name, value, revision) : open.create(name, value))
                .switchIfEmpty(contest)
                .switchIfEmpty(Mono.error(LeaseTable::undecided));
    }

    /** A holder may have joined a moment ago, so NATS is asked too before it is taken for dead. */
    private Mono<String> contest(K key, Bucket.Entry entry) {
        Lease lease = Lease.parse(entry.value()).orElseThrow(LeaseTable::undecided);
        heard(entry);
        Mono<Boolean> isAlive = isOwn(lease) || isOthers(lease)
                ? Mono.just(isOthers(lease))
                : ask(open -> members.hasEntry(lease.gateway(), lease.run()));
        return isAlive.flatMap(alive -> alive
                ? Mono.fromRunnable(() -> lose(key)).thenReturn(lease.gateway())
                : take(key, (open, value) -> open.update(entry.key(), value, entry.revision())));
    }

    /** Empty if the write is refused. */
    private Mono<String> take(K key, BiFunction<Bucket, Bytes, Mono<Long>> write) {
        Lease lease = ownLease(key);
        return ask(open -> write.apply(open, Wire.write(lease))).map(revision -> {
            seen.note(key, lease, revision);
            if (seen.leaseOf(key).filter(this::isOwn).isPresent() && !leaving.containsKey(key)) {
                gain(key, lease.terms());
            }
            return holderOf(key).orElseThrow(LeaseTable::undecided);
        });
    }

    private Mono<Void> passOn(K key, Lease next) {
        String name = keys.print().apply(key);
        long revision = seen.revisionOf(key);
        if (revision == SeenLeases.UNCONFIRMED
                || seen.leaseOf(key).filter(this::isOwn).isEmpty()) {
            return Mono.empty();
        }
        return next.run().equals(Lease.NOBODY) && next.terms().equals(Terms.NONE)
                ? ask(open -> open.delete(name, revision)).doOnSuccess(done -> seen.deleted(key, revision))
                : ask(open -> open.update(name, Wire.write(next), revision))
                        .doOnNext(written -> seen.note(key, next, written))
                        .then();
    }

    /** An answer from an earlier connection is void, as its revision may be of a bucket that is gone. */
    private <T> Mono<T> ask(Function<Bucket, Mono<T>> question) {
        return Mono.defer(() -> {
            Bucket open = bucket;
            return open == null
                    ? Mono.error(undecided())
                    : question.apply(open)
                            .onErrorMap(MessagingFault.class, fault -> undecided())
                            .singleOptional()
                            .publishOn(loop.scheduler())
                            .flatMap(
                                    answer -> open.equals(bucket) ? Mono.justOrEmpty(answer) : Mono.error(undecided()));
        });
    }

    private void gain(K key, Terms terms) {
        if (own.putIfAbsent(key, terms) == null) {
            listener.gained(key, terms.held());
        }
    }

    private void lose(K key) {
        if (own.remove(key) != null) {
            listener.lost(key);
        }
    }

    private Lease ownLease(K key) {
        return new Lease(members.name(), members.run(), termsOf(key));
    }

    private boolean isOwn(Lease lease) {
        return lease.gateway().equals(members.name()) && lease.run().equals(members.run());
    }

    private boolean isOthers(Lease lease) {
        return members.isAlive(lease.gateway(), lease.run());
    }

    private static GattException undecided() {
        return ErrorCode.TIMEOUT.because("NATS has not decided which gateway is in charge. Try again.");
    }
}
