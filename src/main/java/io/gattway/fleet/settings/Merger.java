package io.gattway.fleet.settings;

import io.gattway.device.SettingsReplica;
import io.gattway.device.Storage.Entry;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Merges the fleet's entries into the stored settings, many with one save, and finds what the fleet lacks. It never calls
 * NATS. Use it on the loop, while no other change is stored.
 */
final class Merger {

    private static final Logger log = LoggerFactory.getLogger(Merger.class);

    /** So many devices are merged in one task. */
    private static final int PAGE = 16;

    private final Loop loop;
    private final SettingsReplica replica;
    private final FieldCodec codec;
    private final Agreement agreement;
    private final Obstacles obstacles;
    private final FleetCopy fleet;
    private final String epoch;
    private final Map<String, DeviceAddress> declaredAliases;

    /** The devices that may differ from the fleet. All others are passed over. */
    private final Set<DeviceAddress> due = new HashSet<>();

    private Map<DeviceAddress, Entry> lastStored = Map.of();
    private List<SharedEntry> unshared = List.of();
    private boolean hasReportedUndone;

    Merger(
            Loop loop,
            SettingsReplica replica,
            FieldCodec codec,
            Agreement agreement,
            Obstacles obstacles,
            FleetCopy fleet,
            String epoch) {
        this.loop = loop;
        this.replica = replica;
        this.codec = codec;
        this.agreement = agreement;
        this.obstacles = obstacles;
        this.fleet = fleet;
        this.epoch = epoch;
        this.declaredAliases = replica.declaredAliases();
        due.addAll(agreement.basesIn(epoch).keySet());
        agreement.losses().forEach(loss -> due.add(loss.device()));
        obstacles.stream().forEach(obstacle -> due.add(obstacle.device()));
    }

    /** The entries to write, so that the bucket has all that the last merge has found it to lack. */
    List<SharedEntry> unshared() {
        return unshared;
    }

    Mono<Void> merge() {
        return merge(Map.of(), Set.of());
    }

    /**
     * The same after writes of those entries, before any news has been taken in. Whatever has changed in them is this
     * gateway's doing, so it counts as agreed.
     */
    Mono<Void> mergeAfterUpload() {
        return merge(Map.of(), unshared.stream().map(SharedEntry::device).collect(Collectors.toSet()));
    }

    /** The same, with the entry that a user has changed in place of the stored one. */
    Mono<Void> mergeEdited(DeviceAddress device, Entry entry) {
        return merge(Map.of(device, entry), Set.of());
    }

    private Mono<Void> merge(Map<DeviceAddress, Entry> edited, Set<DeviceAddress> uploaded) {
        return Mono.defer(() -> {
            Map<DeviceAddress, Entry> stored = replica.entries();
            due.addAll(fleet.takeChanged());
            due.addAll(edited.keySet());
            Stream.concat(stored.keySet().stream(), lastStored.keySet().stream())
                    .filter(device -> !Objects.equals(stored.get(device), lastStored.get(device)))
                    .forEach(due::add);
            lastStored = stored;
            Function<DeviceAddress, Entry> own =
                    device -> edited.getOrDefault(device, stored.getOrDefault(device, Entry.BLANK));
            return Flux.fromIterable(List.copyOf(due))
                    .buffer(PAGE)
                    .concatMap(page -> loop.callWhenFree(() -> page.stream()
                            .map(device -> merge(device, own.apply(device), uploaded.contains(device)))
                            .toList()))
                    .concatMapIterable(Function.identity())
                    .collectMap(Merge::device)
                    .publishOn(loop.scheduler())
                    .map(this::withUniqueAliases)
                    .flatMap(merges -> store(stored, merges, edited.keySet()).doOnSuccess(saved -> conclude(merges)));
        });
    }

    private Merge merge(DeviceAddress device, Entry own, boolean isUploaded) {
        SharedEntry shared = fleet.of(device);
        Base base = agreement.basesIn(epoch).getOrDefault(device, Base.NONE);
        if (shared.state() == SharedEntry.State.UNREADABLE) {
            return Merge.apart(shared, own, base, codec);
        }
        SharedEntry rightful = rightful(shared);
        Fields here = aliasDeclaredForAnother(rightful).isPresent()
                ? rightful.fields().withoutAlias()
                : rightful.fields();
        var theirs = new Merge.Theirs(shared, here, rightful.lostAlias());
        // Whatever differs from a missing entry or an uploaded one is this gateway's news. What was undone stays so.
        Base agreed = isUploaded || shared.state() == SharedEntry.State.MISSING
                ? theirs.asBase().taking(base.history().aheadOf(shared.history()), base)
                : base;
        return Merge.of(device, own, agreed, theirs, codec);
    }

    private SharedEntry rightful(SharedEntry shared) {
        return fleet.rivalOf(shared.device(), shared.fields()).isPresent() ? shared.withAliasLost() : shared;
    }

    /** Such an alias is neither stored here nor taken from the others. */
    private Optional<String> aliasDeclaredForAnother(SharedEntry shared) {
        return shared.fields().alias().filter(alias -> {
            DeviceAddress holder = declaredAliases.getOrDefault(alias, shared.device());
            return !holder.equals(shared.device())
                    && !shared.fields().formerly().equals(Optional.of(holder));
        });
    }

    /** A device that gives way gets its alias of the fleet back, to which a third may have to give way in turn. */
    private Map<DeviceAddress, Merge> withUniqueAliases(Map<DeviceAddress, Merge> merges) {
        Map<DeviceAddress, Merge> unique = new TreeMap<>(merges);
        List<Merge> yielding;
        do {
            yielding = unique.values().stream()
                    .filter(merge -> mustYield(merge, unique))
                    .toList();
            yielding.forEach(merge -> unique.put(merge.device(), merge.yieldingAlias(codec)));
        } while (!yielding.isEmpty());
        return unique;
    }

    /** It need not if this gateway has taken the alias from the rival, and has yet to tell the fleet. */
    private boolean mustYield(Merge merge, Map<DeviceAddress, Merge> merges) {
        return fleet.rivalOf(merge.device(), merge.fields())
                .filter(rival -> {
                    Merge other = merges.get(rival);
                    return other == null
                            || other.fields().alias().equals(merge.fields().alias());
                })
                .isPresent();
    }

    private Mono<Void> store(
            Map<DeviceAddress, Entry> stored, Map<DeviceAddress, Merge> merges, Set<DeviceAddress> edited) {
        if (merges.values().stream()
                .allMatch(merge -> merge.entry().equals(stored.getOrDefault(merge.device(), Entry.BLANK)))) {
            return agreement.record(epoch, merges, edited);
        }
        Map<DeviceAddress, Entry> next = new HashMap<>(stored);
        merges.forEach((device, merge) -> next.put(device, merge.entry()));
        return agreement.record(epoch, merges, edited, replica.replace(next));
    }

    private void conclude(Map<DeviceAddress, Merge> merges) {
        List<SharedEntry> toWrite = new ArrayList<>();
        Set<Clash> found = new HashSet<>();
        due.clear();
        merges.forEach((device, merge) -> {
            SharedEntry shared = fleet.of(device);
            if (shared.state() == SharedEntry.State.UNREADABLE) {
                found.add(Clash.unreadable(device));
                due.add(device);
                return;
            }
            SharedEntry rightful = rightful(shared);
            aliasDeclaredForAnother(rightful).ifPresent(alias -> found.add(Clash.declared(device, alias)));
            SharedEntry wanted = merge.appliedTo(rightful);
            if (!wanted.equals(shared)) {
                toWrite.add(wanted);
                due.add(device);
            }
        });
        unshared = toWrite;
        reportUndone(merges);
        // Only a write shows whether an entry is too large, so that stands for as long as there is one to make.
        obstacles.removeIf(obstacle -> merges.containsKey(obstacle.device())
                && !found.contains(obstacle)
                && !(due.contains(obstacle.device()) && obstacle.equals(Clash.tooLarge(obstacle.device()))));
        found.forEach(obstacles::add);
    }

    private void reportUndone(Map<DeviceAddress, Merge> merges) {
        long devices = merges.values().stream()
                .filter(merge -> !merge.undone().isEmpty())
                .count();
        if (devices > 0 && !hasReportedUndone) {
            hasReportedUndone = true;
            log.warn(
                    "The bucket {} has lost changes to {} of the devices, as after a restore or a power cut. This gateway writes them again.",
                    SettingsBucket.NAME,
                    devices);
        }
    }
}
