package io.gattway.device.registry;

import io.gattway.codec.Codec;
import io.gattway.codec.Subject;
import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.ProfileFields;
import io.gattway.device.ProfileView;
import io.gattway.device.scan.Advertisements;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    /** Where two profiles have a name, the first wins, as it does in a call. */
    List<FieldInfo> writableFields() {
        Map<String, FieldInfo> fields = new LinkedHashMap<>();
        codec.profilesOf(device)
                .forEach(profile -> profile.setters()
                        .forEach((name, setter) -> fields.putIfAbsent(name, ProfileFields.writable(setter.field()))));
        return List.copyOf(fields.values());
    }
}
