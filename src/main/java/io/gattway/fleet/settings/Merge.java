package io.gattway.fleet.settings;

import io.gattway.device.Storage.Entry;
import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.gatt.DeviceAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * One device's settings on this gateway and in the fleet, put together field by field.
 *
 * @param entry what the gateway is to store
 * @param fields the shared part of that
 * @param fleet where {@code fields} differs from its fields, the gateway has news for the fleet.
 * @param base what to tell by, next time, which side has changed a field
 * @param undone the settings of which the bucket has an earlier state than it once had, and which it is to get back
 */
record Merge(
        DeviceAddress device,
        Entry entry,
        Fields fields,
        Theirs fleet,
        Base base,
        Set<String> undone,
        List<Loss> losses) {

    private static final Set<String> ALIAS = Set.of(Fields.ALIAS);

    /**
     * The fleet's side of a merge.
     *
     * @param fields those of the entry, as far as they hold on this gateway
     * @param lostAlias one that the fleet has taken from the device for another's sake, and that no user has cleared
     */
    record Theirs(SharedEntry entry, Fields fields, Optional<String> lostAlias) {

        /** A gateway cannot vouch for an alias that it does not store, so it keeps no history of that. */
        Base asBase() {
            Set<String> hidden = fields.alias().equals(entry.fields().alias()) ? Set.of() : ALIAS;
            return new Base(fields.hashes(), entry.history().taking(hidden, History.NONE));
        }
    }

    /**
     * A field that one side has changed gets that side's value, and one that both have changed gets the fleet's. Going back
     * to an earlier state is no change of the fleet's. If it has gone on from there, both sides have changed the field.
     */
    static Merge of(DeviceAddress device, Entry entry, Base base, Theirs theirs, FieldCodec codec) {
        Fields own = codec.fieldsOf(entry);
        Fields fleet = theirs.fields();
        Set<String> undone = base.history().aheadOf(theirs.entry().history());
        // NATS's own tools leave no history when they delete an entry.
        Set<String> forked = theirs.entry().state() == SharedEntry.State.DELETED
                ? Set.of()
                : base.history().apartFrom(theirs.entry().history());
        Set<String> taken = own.namesThatDifferIn(fleet);
        taken.removeIf(name -> undone.contains(Fields.settingOf(name))
                || Objects.equals(fleet.hashOf(name), base.hashes().get(name)));
        List<Loss> losses = new ArrayList<>();
        for (String name : taken) {
            boolean isAliasTaken = name.equals(Fields.ALIAS)
                    && own.alias().isPresent()
                    && own.alias().equals(theirs.lostAlias());
            String setting = Fields.settingOf(name);
            // Baselines share one history, and one that only the fleet has takes nothing from this gateway.
            boolean isForked = forked.contains(setting) && (own.get(name) != null || !setting.equals(Fields.BASELINES));
            if (isAliasTaken
                    || isForked
                    || !Objects.equals(own.hashOf(name), base.hashes().get(name))) {
                losses.add(new Loss(device, name, own.get(name), fleet.hashOf(name), isAliasTaken));
            }
        }
        return new Merge(device, entry, own, theirs, theirs.asBase().taking(undone, base), undone, losses)
                .taking(taken, codec);
    }

    /** For a device whose entry in the fleet cannot be read. All stays, but the fleet does not vouch for its alias. */
    static Merge apart(SharedEntry unreadable, Entry entry, Base base, FieldCodec codec) {
        Fields own = codec.fieldsOf(entry);
        var theirs = new Theirs(unreadable, own.withoutAlias(), Optional.empty());
        return new Merge(unreadable.device(), entry, own, theirs, base, Set.of(), List.of());
    }

    /** The alias that this gateway has for the device is another's, so the device gets the one that the fleet has for it. */
    Merge yieldingAlias(FieldCodec codec) {
        List<Loss> more = new ArrayList<>(losses);
        more.add(new Loss(
                device, Fields.ALIAS, fields.get(Fields.ALIAS), fleet.fields().hashOf(Fields.ALIAS), true));
        Set<String> stillUndone = new HashSet<>(undone);
        stillUndone.remove(Fields.ALIAS);
        return new Merge(device, entry, fields, fleet, base.taking(ALIAS, fleet.asBase()), stillUndone, more)
                .taking(ALIAS, codec);
    }

    /** What the bucket is to have in place of that entry. What was undone gets its history back with its value. */
    SharedEntry appliedTo(SharedEntry shared) {
        return shared.with(shared.fields().changedLike(fleet.fields(), fields).takingSettings(undone, fields))
                .with(shared.history().taking(undone, base.history()), shared.fields());
    }

    /** Whether an earlier loss is still worth reporting. */
    boolean upholds(Loss earlier) {
        return Objects.equals(fields.hashOf(earlier.setting()), earlier.inForce())
                && losses.stream().noneMatch(loss -> loss.setting().equals(earlier.setting()));
    }

    private Merge taking(Set<String> names, FieldCodec codec) {
        if (names.isEmpty()) {
            return this;
        }
        Entry next = codec.entryOf(fields.taking(names, fleet.fields()), entry);
        return new Merge(device, next, codec.fieldsOf(next), fleet, base, undone, losses);
    }
}
