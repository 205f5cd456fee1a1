package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.Link;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.Peer;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Mono;

/** One try at getting a link to a device: find it, choose an adapter, make room there, and connect in turn. */
final class Dialler {

    /** An open link, and whether it was there before we asked. */
    record Dialled(Link link, Sighting via, boolean adopted) {}

    private static final Duration SECOND_OPINION = ofSeconds(2);
    private static final Duration ROOM_POLL = ofMillis(100);

    /** A link that exists wins. Then a bond, which works on its own adapter only; then room; then the score. */
    private static final Comparator<Sighting> PREFERENCE = Comparator.comparing(Sighting::isLinked)
            .thenComparing(sighting -> sighting.isPaired() && sighting.recentFailures() == 0)
            .thenComparing(sighting -> !sighting.adapter().isFull())
            .thenComparing(sighting -> sighting.adapter().links().stream().anyMatch(Connection::isUnheld)
                    || !sighting.adapter().isFull())
            .thenComparingInt(Sighting::score);

    private final Context context;
    private final Loop loop;
    private final LinkSettings settings;
    private final AdapterPool pool;
    private final Device device;

    Dialler(Context context, AdapterPool pool, Device device) {
        this.context = context;
        this.loop = context.loop();
        this.settings = context.settings().links();
        this.pool = pool;
        this.device = device;
    }

    /** A link that may be a central's is left alone, since a failed discovery would end it. */
    boolean hasLinkToAdopt() {
        return pool.isStackUp()
                && device.sightings()
                        .eligible()
                        .anyMatch(via -> via.isLinked()
                                && !pool.tenant().takesCentrals(via.adapter().address()));
    }

    /** The adapter that the next attempt would use, as far as is known. */
    Optional<Adapter> likelyAdapter() {
        return best().map(Sighting::adapter)
                .or(() -> device.sightings().pin() == null
                        ? Optional.empty()
                        : candidates().stream().findFirst());
    }

    private List<Adapter> candidates() {
        return pool.usable().stream().filter(device.sightings()::allows).toList();
    }

    void requireAdapter() {
        pool.requireUsable();
        List<Adapter> candidates = candidates();
        if (candidates.isEmpty()) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because("%s is pinned to the adapter %s, which is off or absent."
                    .formatted(device.address(), device.sightings().pin()));
        }
        if (candidates.stream().allMatch(adapter -> adapter.address().equals(device.address()))) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because(
                    "%s is the address of %s, which cannot connect to itself. Use /api/v1/peripherals, or a second adapter."
                            .formatted(device.address(), candidates.get(0).name()));
        }
    }

    /** Whether any adapter that could connect knows the device. */
    boolean isInSight() {
        return best().isPresent();
    }

    /** {@code isUrgent} says whether a caller is waiting, rather than a held link coming back. */
    Mono<Dialled> dial(BooleanSupplier isUrgent) {
        return Mono.defer(this::find)
                .flatMap(via -> via.isLinked()
                        ? context.radio().connect(peer(via)).map(link -> new Dialled(link, via, true))
                        : connect(via, isUrgent, settings.connectTimeout()).map(link -> new Dialled(link, via, false)));
    }

    /** BlueZ drops its cache only together with the bond, which is not ours to give up. */
    Mono<Void> dropCache(Sighting via) {
        return via.isPaired() ? Mono.empty() : context.radio().forget(peer(via)).onErrorComplete();
    }

    /** The failure of an attempt whose link ended before it had a table. */
    GattException endedEarly(DisconnectReason reason) {
        return reason == DisconnectReason.PAIRING_REFUSED
                ? LinkFailures.insistsOnPairing()
                : ErrorCode.DEVICE_UNREACHABLE
                        .because("%s connected, but its services could not be discovered. Check its range and battery."
                                .formatted(device.address()))
                        .asTransient();
    }

    GattException notFound(Duration searched) {
        return ErrorCode.DEVICE_NOT_FOUND.because(
                "%s was not heard within %s. Check that it is on, in range, and not connected to something else."
                        .formatted(device.address(), Text.of(searched)));
    }

    private Optional<Sighting> best() {
        return device.sightings().eligible().max(PREFERENCE);
    }

    private Mono<Sighting> find() {
        requireAdapter();
        Optional<Sighting> known = best();
        if (known.isEmpty()) {
            return scanUntil(this::isInSight, settings.findTimeout()).then(Mono.fromSupplier(this::chosen));
        }
        boolean doubtful = !known.get().isLinked()
                && (known.get().recentFailures() > 0 || known.get().adapter().isFull());
        return doubtful && !isKnownEverywhere()
                ? scanUntil(this::isKnownEverywhere, SECOND_OPINION).then(Mono.fromSupplier(this::chosen))
                : Mono.just(known.get());
    }

    private Sighting chosen() {
        requireAdapter();
        return best().orElseThrow(() -> notFound(settings.findTimeout()));
    }

    private boolean isKnownEverywhere() {
        return candidates().stream().allMatch(device.sightings()::has);
    }

    private Mono<Void> scanUntil(BooleanSupplier done, Duration limit) {
        Mono<Void> found = device.sightings()
                .additions()
                .filter(sighting -> done.getAsBoolean())
                .next()
                // The other adapters' reports of the same advertisement are right behind this one.
                .then(loop.delay(pool.usable().size() > 1 ? ofMillis(50) : Duration.ZERO));
        return pool.scanUsers().during(Mono.firstWithSignal(found, loop.delay(limit)));
    }

    private Mono<Link> connect(Sighting via, BooleanSupplier isUrgent, Duration budget) {
        Adapter adapter = via.adapter();
        Mono<Link> radio = adapter.scan()
                .pausedFor(Mono.defer(() -> context.radio().connect(peer(via))))
                .doOnError(GattException.class, failure -> {
                    if (failure.code() == ErrorCode.DEVICE_UNREACHABLE) {
                        device.contact().bond().aborted();
                    }
                });
        Mono<Link> attempt = loop.within(budget, makeRoom(adapter).then(radio), this::unreachable);
        Mono<Link> afterGivingWay = Mono.defer(() -> {
            Duration left = budget.minus(settings.connectTurn());
            return isUrgent.getAsBoolean() && left.toMillis() > 0 && adapter.isUsable()
                    ? connect(via, isUrgent, left)
                    : failed(via, unreachable());
        });
        return adapter.gate()
                .inTurn(isUrgent, attempt)
                .onErrorResume(GattException.class, failure -> failed(via, failure))
                .switchIfEmpty(afterGivingWay);
    }

    private Mono<Link> failed(Sighting via, GattException failure) {
        boolean full = failure.code() == ErrorCode.LIMIT_REACHED;
        if (!full) {
            via.failed();
        }
        boolean canFailOver = candidates().stream()
                .anyMatch(other -> !other.equals(via.adapter())
                        && !(full && other.isFull())
                        && !(device.sightings().has(other)
                                && device.sightings().by(other).recentFailures() > 0));
        GattException named = failure.code() == ErrorCode.DEVICE_UNREACHABLE
                        && pool.tenant().hasCentrals(via.adapter().address())
                ? failure.adding(
                        "A central is connected to a peripheral hosted on %s, and some controllers cannot connect out meanwhile. Pin the peripheral to an adapter of its own."
                                .formatted(via.adapter().name()))
                : failure;
        // An adapter that has not heard the device yet gets its chance once, after the first failure.
        return Mono.error(canFailOver && (full || via.recentFailures() == 1) ? named.asTransient() : named);
    }

    private Mono<Void> makeRoom(Adapter adapter) {
        return Mono.defer(() -> {
            if (!adapter.isFull()) {
                return Mono.empty();
            }
            List<Connection> links = List.copyOf(adapter.links());
            if (links.stream().noneMatch(Connection::isUnheld)) {
                return Mono.error(ErrorCode.LIMIT_REACHED.because(
                        "All %d links of %s are held. Release one, add an adapter, or raise gattway.links.max-per-adapter."
                                .formatted(links.size(), adapter.name())));
            }
            if (links.stream().noneMatch(link -> link.state() == LinkState.DISCONNECTING)) {
                links.stream()
                        .filter(Connection::isEvictable)
                        .min(Comparator.comparingLong(Connection::lastUsed))
                        .ifPresent(Connection::evict);
            }
            return loop.delay(ROOM_POLL).then(makeRoom(adapter));
        });
    }

    private Peer peer(Sighting via) {
        return new Peer(via.adapter().name(), device.address());
    }

    private GattException unreachable() {
        return ErrorCode.DEVICE_UNREACHABLE.because(
                "%s does not answer. Check that it is on, in range, and not connected to something else."
                        .formatted(device.address()));
    }

    static DisconnectReason reasonFor(GattException failure) {
        return switch (failure.code()) {
            case ADAPTER_UNAVAILABLE -> DisconnectReason.ADAPTER_UNAVAILABLE;
            case DEVICE_NOT_FOUND -> DisconnectReason.DEVICE_NOT_FOUND;
            case PAIRING_FAILED -> DisconnectReason.STALE_BOND;
            case PAIRING_REQUIRED -> DisconnectReason.PAIRING_REFUSED;
            case LIMIT_REACHED -> DisconnectReason.LIMIT_REACHED;
            default -> DisconnectReason.DEVICE_UNREACHABLE;
        };
    }
}
