package io.gattway.device.registry;

import io.gattway.codec.Codec;
import io.gattway.codec.Subject;
import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.ProfileFields;
import io.gattway.device.LatestValue;
import io.gattway.device.ProfileView;
import io.gattway.device.scan.Advertisements;
import io.gattway.gatt.Characteristic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the profiles make of one device as it stands. */
record DeviceMeaning(Codec codec, Subject device, Advertisements advertisements) {

    @Nullable
    String model() {
        return codec.modelOf(device, advertisements.identity());
    }

    ProfileView profileView() {
        return ProfileView.of(model(), codec.profilesOf(device).toList(), advertisements.fields());
    }

    List<LatestValue> withUnits(List<LatestValue> values) {
        return values.stream().map(value -> value.withUnits(unitsOf(value))).toList();
    }

    private @Nullable Map<String, String> unitsOf(LatestValue value) {
        Optional<Characteristic> from =
                Optional.ofNullable(device.table()).flatMap(table -> table.characteristicAt(value.path()));
        if (from.isEmpty()) {
            // It may be from an earlier table, and no unit is better than a wrong one.
            return Map.of();
        }
        return codec.hasProfileFor(device, from.get())
                ? codec.fieldsOf(device, from.get()).unitsOf(value.decoded())
                : null;
    }

    /** Where two profiles have a name, the first wins, as it does in a call. */
    List<FieldInfo> writableFields() {
        Map<String, FieldInfo> fields = new LinkedHashMap<>();
        codec.profilesOf(device)
                .forEach(profile -> profile.setters()
                        .forEach((name, setter) -> fields.putIfAbsent(name, ProfileFields.writable(setter.field()))));
        return List.copyOf(fields.values());
    }
}
