package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Changes settings one at a time, and lets a change take effect only once it is stored. */
final class SettingsDesk {

    private static final Logger log = LoggerFactory.getLogger(SettingsDesk.class);

    private static final int MAX_WAITING = 1024;

    private final Loop loop;
    private final Storage storage;
    private final Runnable onChange;
    private final Lane changes;
    private final Map<DeviceAddress, DeviceAddress> unsavedIdentities = new HashMap<>();
    private final Claim memory;
    private final Sinks.Many<Long> renamings = Sinks.many().replay().latestOrDefault(0L);
    private SettingsBook book;
    private long timesRenamed;

    SettingsDesk(Context context, Runnable onChange) {
        this.loop = context.loop();
        this.storage = context.storage();
        this.onChange = onChange;
        this.changes = new Lane(
                loop,
                MAX_WAITING,
                () -> ErrorCode.LIMIT_REACHED.because(
                        "Too many changes of settings are waiting for the disk. Try again."));
        this.book = new SettingsBook(context.settings().declaredDevices(), storage.loadSettings());
        this.memory = context.memory().stored().newClaim();
        memory.forceTo(book.weight());
    }

    SettingsBook book() {
        return book;
    }

    long timesRenamed() {
        return timesRenamed;
    }

    Flux<Long> renamings() {
        return renamings.asFlux();
    }

    boolean isIdle() {
        return changes.isIdle();
    }

    /** It is carried out even if its caller leaves. */
    Mono<Void> change(UnaryOperator<SettingsBook> edit) {
        return changes.run(() -> store(edit));
    }

    /** The device has its new address already, so this takes effect at once and is stored afterwards. */
    void identityResolved(DeviceAddress from, DeviceAddress identity) {
        unsavedIdentities.put(from, identity);
        putInForce(book.moved(from, identity));
        loop.awaitEnd(
                change(UnaryOperator.identity()),
                () -> unsavedIdentities.remove(from),
                failure -> log.error(
                        "The settings of {} are still stored under {}: {}", identity, from, failure.detail()));
    }

    private Mono<Void> store(UnaryOperator<SettingsBook> edit) {
        SettingsBook next = edit.apply(book);
        memory.resize(Math.max(memory.size(), next.weight()));
        return storage.saveSettings(next.stored())
                .publishOn(loop.scheduler())
                .doOnSuccess(saved -> putInForce(withUnsavedIdentities(next)))
                .doOnTerminate(() -> memory.forceTo(book.weight()));
    }

    /** Some may have come while the disk was busy. */
    private SettingsBook withUnsavedIdentities(SettingsBook saved) {
        SettingsBook all = saved;
        for (Map.Entry<DeviceAddress, DeviceAddress> move : unsavedIdentities.entrySet()) {
            all = all.moved(move.getKey(), move.getValue());
        }
        return all;
    }

    private void putInForce(SettingsBook next) {
        boolean renamed = !next.hasSameNamesAs(book);
        book = next;
        if (renamed) {
            renamings.tryEmitNext(++timesRenamed);
        }
        onChange.run();
    }
}
