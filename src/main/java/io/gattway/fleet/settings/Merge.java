package io.gattway.fleet.settings;

import io.gattway.device.Storage.Entry;
import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.gatt.DeviceAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * One device's settings on this gateway and in the fleet, put together field by field.
 *
 * @param entry what the gateway is to store
 * @param fields the shared part of that
 * @param fleet the fleet's fields, as far as they hold here. Where {@code fields} differs, the gateway has news for the fleet.
 * @param base the hashes to tell by, next time, which side has changed a field
 */
record Merge(
        DeviceAddress device, Entry entry, Fields fields, Fields fleet, Map<String, String> base, List<Loss> losses) {

    private static final Set<String> ALIAS = Set.of(Fields.ALIAS);

    /**
     * A field that one side has changed gets that side's value, and one that both have changed gets the fleet's.
     *
     * @param lostAlias one that the fleet has taken from the device for another's sake, and that no user has cleared
     */
    static Merge of(
            DeviceAddress device,
            Entry entry,
            Map<String, String> base,
            Fields fleet,
            Optional<String> lostAlias,
            FieldCodec codec) {
        Fields own = codec.fieldsOf(entry);
        Set<String> taken = own.namesThatDifferIn(fleet);
        taken.removeIf(name -> Objects.equals(fleet.hashOf(name), base.get(name)));
        List<Loss> losses = new ArrayList<>();
        for (String name : taken) {
            boolean isAliasTaken = name.equals(Fields.ALIAS) && lostAlias.isPresent() && lostAlias.equals(own.alias());
            if (isAliasTaken || !Objects.equals(own.hashOf(name), base.get(name))) {
                losses.add(new Loss(device, name, own.get(name), fleet.hashOf(name), isAliasTaken));
            }
        }
        return new Merge(device, entry, own, fleet, fleet.hashes(), losses).taking(taken, codec);
    }

    /** For a device whose entry in the fleet cannot be read. All stays, but the fleet does not vouch for its alias. */
    static Merge apart(DeviceAddress device, Entry entry, Map<String, String> base, FieldCodec codec) {
        Fields own = codec.fieldsOf(entry);
        return new Merge(device, entry, own, own.withoutAlias(), base, List.of());
    }

    /** The alias that this gateway has for the device is another's, so the device gets the one that the fleet has for it. */
    Merge yieldingAlias(FieldCodec codec) {
        String inForce = fleet.hashOf(Fields.ALIAS);
        Map<String, String> nextBase = new HashMap<>(base);
        nextBase.compute(Fields.ALIAS, (same, old) -> inForce);
        List<Loss> more = new ArrayList<>(losses);
        more.add(new Loss(device, Fields.ALIAS, fields.get(Fields.ALIAS), inForce, true));
        return new Merge(device, entry, fields, fleet, Map.copyOf(nextBase), more).taking(ALIAS, codec);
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
        Entry next = codec.entryOf(fields.taking(names, fleet), entry);
        return new Merge(device, next, codec.fieldsOf(next), fleet, base, losses);
    }
}
