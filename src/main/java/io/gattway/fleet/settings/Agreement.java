package io.gattway.fleet.settings;

import io.gattway.device.Storage.Entry;
import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Keeps the ledger in step with the stored settings, though they are two files and a crash may come between them. */
final class Agreement {

    private static final Logger log = LoggerFactory.getLogger(Agreement.class);

    private final Loop loop;
    private final LedgerStore store;
    private Ledger ledger;

    /** It loads the ledger, and so may block. */
    Agreement(Loop loop, LedgerStore store, Map<DeviceAddress, Entry> stored, FieldCodec codec) {
        this.loop = loop;
        this.store = store;
        this.ledger = recover(store.load(), stored, codec);
    }

    private static Ledger recover(Ledger found, Map<DeviceAddress, Entry> stored, FieldCodec codec) {
        Map<DeviceAddress, Base> agreed = new HashMap<>(found.agreed());
        found.arriving()
                .forEach((device, arriving) -> agreed.put(
                        device,
                        agreed.getOrDefault(device, Base.NONE)
                                .after(arriving, codec.fieldsOf(stored.getOrDefault(device, Entry.BLANK)))));
        // A devices.json that has been lost or moved away must not make the whole fleet forget its devices.
        Set<DeviceAddress> accountedFor = new HashSet<>(stored.keySet());
        stored.values().stream().map(Entry::formerly).filter(Objects::nonNull).forEach(accountedFor::add);
        agreed.entrySet()
                .removeIf(each -> !accountedFor.contains(each.getKey())
                        && !each.getValue().hashes().isEmpty());
        return new Ledger(found.epoch(), agreed, Map.of(), found.losses());
    }

    /** Nothing has been agreed with a bucket of another epoch, so the merge with that keeps all of both sides. */
    Map<DeviceAddress, Base> basesIn(String epoch) {
        return ledger.epoch().equals(epoch) ? ledger.agreed() : Map.of();
    }

    List<Loss> losses() {
        return ledger.losses();
    }

    /** Records merges that leave the stored settings as they are. The earlier losses of {@code reviewed} go. */
    Mono<Void> record(String epoch, Map<DeviceAddress, Merge> merges, Set<DeviceAddress> reviewed) {
        return change(after(epoch, merges, reviewed));
    }

    /** The same for merges that {@code saveSettings} stores. The values that lose are on disk before it runs. */
    Mono<Void> record(
            String epoch, Map<DeviceAddress, Merge> merges, Set<DeviceAddress> reviewed, Mono<Void> saveSettings) {
        Ledger next = after(epoch, merges, reviewed);
        Map<DeviceAddress, Base> arriving = new HashMap<>();
        merges.forEach((device, merge) -> arriving.put(device, merge.base()));
        return save(new Ledger(epoch, basesIn(epoch), arriving, next.losses()))
                .then(saveSettings)
                .doOnSuccess(saved -> {
                    putInForce(next);
                    // A start can make do with what is on disk already, so nobody waits for this.
                    loop.awaitEnd(store.save(next), () -> {}, failure -> log.warn("{}", failure.detail()));
                });
    }

    /** A user has seen to the device, so its losses go. */
    Mono<Void> dismiss(DeviceAddress device) {
        return record(ledger.epoch(), Map.of(), Set.of(device));
    }

    private Ledger after(String epoch, Map<DeviceAddress, Merge> merges, Set<DeviceAddress> reviewed) {
        Map<DeviceAddress, Base> agreed = new HashMap<>(basesIn(epoch));
        List<Loss> losses = new ArrayList<>(ledger.losses());
        losses.removeIf(loss -> {
            Merge merge = merges.get(loss.device());
            return reviewed.contains(loss.device()) || (merge != null && !merge.upholds(loss));
        });
        merges.forEach((device, merge) -> {
            agreed.put(device, merge.base());
            losses.addAll(merge.losses());
        });
        agreed.values().removeIf(Base.NONE::equals);
        return new Ledger(epoch, agreed, Map.of(), losses);
    }

    private Mono<Void> change(Ledger next) {
        return next.equals(ledger) ? Mono.empty() : save(next).doOnSuccess(saved -> putInForce(next));
    }

    private Mono<Void> save(Ledger next) {
        return store.save(next).publishOn(loop.scheduler());
    }

    private void putInForce(Ledger next) {
        Set<Loss> known = new HashSet<>(ledger.losses());
        next.losses().stream()
                .filter(loss -> !known.contains(loss))
                .forEach(loss -> log.warn("{}", Clash.of(loss).detail()));
        ledger = next;
    }
}
