package io.gattway.device;

import io.gattway.gatt.GattException;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.MonoSink;

/** Who wants one device's link, and how much. */
final class Demand {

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

    void satisfy(Session session) {
        takeWaiters().forEach(waiter -> waiter.success(session));
    }

    void fail(GattException failure) {
        takeWaiters().forEach(waiter -> waiter.error(failure));
    }

    private List<MonoSink<Session>> takeWaiters() {
        List<MonoSink<Session>> all = List.copyOf(waiters);
        waiters.clear();
        return all;
    }
}
