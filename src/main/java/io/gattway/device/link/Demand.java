package io.gattway.device.link;

import io.gattway.gatt.GattException;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import reactor.core.publisher.MonoSink;

/** Who wants one device's link, and how much. */
final class Demand {

    /** Thousands may wait, and answering them all in one go would hold up everything else. */
    private static final int ANSWERED_AT_ONCE = 64;

    /** They bring the link back when it drops. */
    final Leases holds;
    /** They keep it from being released or evicted. */
    final Leases uses;
    /** They keep it from being released as idle, and no more. */
    final Leases lingerers;

    private final Set<MonoSink<Session>> waiters = new LinkedHashSet<>();
    private final Loop loop;
    private final Runnable onChange;

    Demand(Loop loop, Runnable onChange) {
        this.loop = loop;
        this.onChange = onChange;
        this.holds = new Leases(loop, onChange);
        this.uses = new Leases(loop, onChange);
        this.lingerers = new Leases(loop, onChange);
    }

    void await(MonoSink<Session> waiter) {
        waiters.add(waiter);
        waiter.onCancel(() -> {
            waiters.remove(waiter);
            loop.execute(onChange);
        });
        loop.execute(onChange);
    }

    boolean hasWaiters() {
        return !waiters.isEmpty();
    }

    boolean wantsLink() {
        return hasWaiters() || holds.any();
    }

    boolean isBusy() {
        return wantsLink() || uses.any();
    }

    boolean isNone() {
        return !isBusy() && !lingerers.any();
    }

    /** Those who are answered later get the session that stands then, or else wait on. */
    void satisfy(Supplier<Optional<Session>> current) {
        current.get().ifPresent(session -> {
            List<MonoSink<Session>> first =
                    waiters.stream().limit(ANSWERED_AT_ONCE).toList();
            first.forEach(waiters::remove);
            first.forEach(waiter -> waiter.success(session));
            if (hasWaiters()) {
                loop.whenFree(() -> {
                    satisfy(current);
                    onChange.run();
                });
            }
        });
    }

    void fail(GattException failure) {
        List<MonoSink<Session>> all = List.copyOf(waiters);
        waiters.clear();
        all.stream().limit(ANSWERED_AT_ONCE).forEach(waiter -> waiter.error(failure));
        all.stream().skip(ANSWERED_AT_ONCE).forEach(waiter -> loop.whenFree(() -> waiter.error(failure)));
    }
}
