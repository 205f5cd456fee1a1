package io.gattway.fleet.carrying;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.gattway.fleet.leases.LeaseTable;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.owners.OwnerChoice;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Sends each call to its device's owner, and on to the next one for as long as it has had no effect. A device's
 * calls keep the order in which they came in here. Use it on the loop.
 */
public final class Router {

    private static final Duration RETRY_PAUSE = ofMillis(100);

    private final Loop loop;
    private final LeaseTable<DeviceAddress> leases;
    private final OwnerChoice choice;
    private final CallSender sender;
    private final Map<DeviceAddress, Route> routes = new HashMap<>();
    private long tickets;

    public Router(Loop loop, LeaseTable<DeviceAddress> leases, OwnerChoice choice, CallSender sender) {
        this.loop = loop;
        this.leases = leases;
        this.choice = choice;
        this.sender = sender;
    }

    boolean hasCalls(DeviceAddress device) {
        return routes.containsKey(device);
    }

    Mono<Object> send(RoutedCall routed) {
        return Mono.create(caller -> {
            Route route = routes.computeIfAbsent(requireNonNull(routed.device()), Route::new);
            var job = new Job(++tickets, routed, caller);
            caller.onCancel(() -> loop.execute(() -> route.drop(job)));
            route.waiting.put(job.ticket, job);
            route.advance();
            route.awaitDeadline(job);
        });
    }

    private static final class Job {

        final long ticket;
        final RoutedCall routed;
        final MonoSink<Object> caller;

        /** Its deadline while it waits, and its delivery while it is under way. */
        final Disposable.Swap pending = Disposables.swap();

        @Nullable
        GattException lastFailure;

        Job(long ticket, RoutedCall routed, MonoSink<Object> caller) {
            this.ticket = ticket;
            this.routed = routed;
            this.caller = caller;
        }
    }

    /** It exists while the device has calls. */
    private final class Route {

        private final DeviceAddress device;
        private final SortedMap<Long, Job> waiting = new TreeMap<>();
        private final Set<Job> underWay = new HashSet<>();
        private @Nullable Disposable locating;
        private String gateway = "";

        /** Why calls have come back. None leaves then until all are back, or a later one could overtake. */
        private @Nullable GattException refusal;

        Route(DeviceAddress device) {
            this.device = device;
        }

        void advance() {
            if (waiting.isEmpty() && underWay.isEmpty()) {
                Optional.ofNullable(locating).ifPresent(Disposable::dispose);
                routes.remove(device, this);
            } else if (!underWay.isEmpty()) {
                if (refusal == null) {
                    dispatch(gateway, RoutedCall.Reason.OWNER);
                }
            } else if (locating == null) {
                Optional<String> owner = leases.holderOf(device);
                if (refusal == null && owner.isPresent()) {
                    dispatch(owner.get(), RoutedCall.Reason.OWNER);
                } else {
                    locate();
                }
            }
        }

        private void locate() {
            Optional<String> hint = Optional.ofNullable(refusal).flatMap(Moved::destinationOf);
            Mono<Runnable> found = Mono.defer(() -> hint.or(() -> leases.holderOf(device))
                    .map(owner -> Mono.<Runnable>just(() -> dispatch(owner, RoutedCall.Reason.OWNER)))
                    .orElseGet(() -> choice.choose(device, timeLeft())
                            .map(best -> () -> dispatch(best, RoutedCall.Reason.CHOSEN))));
            locating = loop.observe(
                    loop.delay(refusal == null ? Duration.ZERO : RETRY_PAUSE)
                            .then(found)
                            .flux(),
                    step -> {
                        locating = null;
                        refusal = null;
                        step.run();
                    });
        }

        private Duration timeLeft() {
            return waiting.values().stream()
                    .map(job -> loop.until(job.routed.deadline()))
                    .min(Comparator.naturalOrder())
                    .orElse(Duration.ZERO);
        }

        private void dispatch(String to, RoutedCall.Reason reason) {
            gateway = to;
            List<Job> jobs = List.copyOf(waiting.values());
            waiting.clear();
            underWay.addAll(jobs);
            jobs.forEach(job -> job.pending.update(loop.await(
                    sender.deliver(to, job.routed, reason).singleOptional(),
                    result -> {
                        drop(job);
                        job.caller.success(result.orElse(null));
                    },
                    failure -> failed(job, failure))));
        }

        private void failed(Job job, GattException failure) {
            if (Moved.isRetryable(failure)) {
                underWay.remove(job);
                waiting.put(job.ticket, job);
                job.lastFailure = failure;
                refusal = failure;
                awaitDeadline(job);
                advance();
            } else {
                drop(job);
                job.caller.error(Moved.plain(failure));
            }
        }

        void awaitDeadline(Job job) {
            if (waiting.containsKey(job.ticket)) {
                job.pending.update(loop.after(loop.until(job.routed.deadline()), () -> {
                    drop(job);
                    GattException late = ErrorCode.TIMEOUT.because(
                            "No gateway has taken the call in time. Allow more with timeout=.");
                    job.caller.error(job.routed.failure(
                            job.lastFailure == null ? late : late.adding(job.lastFailure.detail()), Outcome.NOT_SENT));
                }));
            }
        }

        void drop(Job job) {
            job.pending.dispose();
            if (waiting.remove(job.ticket) != null || underWay.remove(job)) {
                advance();
            }
        }
    }
}
