package io.gattway.device;

import io.gattway.codec.field.FieldInfo;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A device as a {@link DeviceObserver} sees it, on the loop. It is not offered to users. */
public interface ObservedDevice {

    DeviceAddress address();

    @Nullable
    String name();

    @Nullable
    String model();

    LinkState state();

    /** Whether its address is of a kind that is changed every few minutes. */
    boolean hasPrivateAddress();

    List<FieldInfo> writableFields();

    /** It changes whenever a caller may have changed the field. */
    long writesOf(String field);

    /** Empty if it has not been heard. */
    Optional<Report> pastBroadcasts();

    /** The names of the fields that it has broadcast, less those that a new key or profile has put in doubt. */
    default Set<String> believedFields() {
        return pastBroadcasts().map(past -> past.fields().keySet()).orElse(Set.of());
    }
}
