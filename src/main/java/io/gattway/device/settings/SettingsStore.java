package io.gattway.device.settings;

import io.gattway.device.DeviceConfig;
import io.gattway.device.SettingsAuthority;
import io.gattway.device.Storage;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Changes settings one at a time, and lets a change take effect only once it is stored. */
public final class SettingsStore {

    private static final Logger log = LoggerFactory.getLogger(SettingsStore.class);

    private static final int MAX_WAITING = 1024;

    private final Loop loop;
    private final Storage storage;
    private final Runnable onChange;
    private final Lane changes;
    private final Map<DeviceAddress, DeviceAddress> unsavedIdentities = new HashMap<>();
    private final Claim memory;
    private final Sinks.Many<Long> renamings = Sinks.many().replay().latestOrDefault(0L);
    private SettingsIndex index;
    private long timesRenamed;
    private @Nullable SettingsAuthority authority;

    public SettingsStore(
            Loop loop, Storage storage, Map<DeviceAddress, DeviceConfig> declared, Pool pool, Runnable onChange) {
        this.loop = loop;
        this.storage = storage;
        this.onChange = onChange;
        this.changes = new Lane(
                loop,
                MAX_WAITING,
                () -> ErrorCode.LIMIT_REACHED.because(
                        "Too many changes of settings are waiting for the disk. Try again."));
        this.index = new SettingsIndex(declared, storage.loadSettings());
        this.memory = pool.newClaim();
        memory.forceTo(index.weight());
    }

    public SettingsIndex index() {
        return index;
    }

    public long timesRenamed() {
        return timesRenamed;
    }

    public Flux<Long> renamings() {
        return renamings.asFlux();
    }

    public boolean isIdle() {
        return changes.isIdle();
    }

    /** A user's change. It is carried out even if its caller leaves. */
    public Mono<Void> configure(DeviceAddress address, UnaryOperator<DeviceConfig> change) {
        return changes.run(() -> {
            DeviceAddress device = index.identityOf(address);
            return request(device, false, current -> current.changed(device, change));
        });
    }

    /** The same for removing all that is stored of a device. */
    public Mono<Void> forget(DeviceAddress device) {
        return changes.run(() -> request(device, true, current -> current.without(device)));
    }

    /** From now on it carries out the users' changes, and is told of all others. */
    public void deferTo(SettingsAuthority other) {
        authority = other;
    }

    /** Runs work during which no other change is stored. It is never refused, so have only a few waiting. */
    public Mono<Void> exclusively(Supplier<Mono<Void>> work) {
        return changes.insist(work);
    }

    /** For work that runs exclusively. These settings exist already, so they are taken even beyond the memory's bound. */
    public Mono<Void> replace(Map<DeviceAddress, Storage.Entry> entries) {
        return Mono.defer(() -> save(index.withStored(entries)));
    }

    /** A change of the gateway's own. It is carried out even if its caller leaves. */
    Mono<Void> change(UnaryOperator<SettingsIndex> edit) {
        return changes.run(() -> store(edit));
    }

    /** The device has its new address already, so this takes effect at once and is stored afterwards. */
    public void identityResolved(DeviceAddress from, DeviceAddress identity) {
        unsavedIdentities.put(from, identity);
        putInForce(index.moved(from, identity));
        loop.awaitEnd(
                change(UnaryOperator.identity()),
                () -> unsavedIdentities.remove(from),
                failure -> log.error(
                        "The settings of {} are still stored under {}: {}", identity, from, failure.detail()));
    }

    private Mono<Void> request(DeviceAddress device, boolean forgets, UnaryOperator<SettingsIndex> edit) {
        return authority == null
                ? store(edit)
                : authority
                        .carryOut(new SettingsAuthority.Request(
                                device, forgets, () -> admit(edit).entryOf(device)))
                        .doOnTerminate(() -> memory.forceTo(index.weight()));
    }

    private Mono<Void> store(UnaryOperator<SettingsIndex> edit) {
        return save(admit(edit));
    }

    private SettingsIndex admit(UnaryOperator<SettingsIndex> edit) {
        SettingsIndex next = edit.apply(index);
        memory.resize(Math.max(memory.size(), next.weight()));
        return next;
    }

    private Mono<Void> save(SettingsIndex next) {
        return storage.saveSettings(next.stored())
                .publishOn(loop.scheduler())
                .doOnSuccess(saved -> putInForce(withUnsavedIdentities(next)))
                .doOnTerminate(() -> memory.forceTo(index.weight()));
    }

    /** Some may have come while the disk was busy. */
    private SettingsIndex withUnsavedIdentities(SettingsIndex saved) {
        SettingsIndex all = saved;
        for (Map.Entry<DeviceAddress, DeviceAddress> move : unsavedIdentities.entrySet()) {
            all = all.moved(move.getKey(), move.getValue());
        }
        return all;
    }

    private void putInForce(SettingsIndex next) {
        boolean renamed = !next.hasSameNamesAs(index);
        index = next;
        if (renamed) {
            renamings.tryEmitNext(++timesRenamed);
        }
        onChange.run();
        if (authority != null) {
            loop.execute(authority::changed);
        }
    }
}
