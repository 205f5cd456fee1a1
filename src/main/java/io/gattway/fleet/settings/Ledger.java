package io.gattway.fleet.settings;

import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway remembers of its fleet's settings. The hashes tell which side has changed a field since both last agreed.
 *
 * @param epoch tells the bucket that the hashes are of from any other, and from the same one after a wipe
 * @param agreed what the fleet had of each device when it was last merged
 * @param arriving takes the place of {@code agreed} for the devices of a merge that is being stored. After a crash, the
 *     stored settings show which of the two holds.
 */
public record Ledger(
        String epoch, Map<DeviceAddress, Base> agreed, Map<DeviceAddress, Base> arriving, List<Loss> losses) {

    public static final Ledger EMPTY = new Ledger("", Map.of(), Map.of(), List.of());

    /**
     * A value of this gateway that has given way to the fleet's.
     *
     * @param value as JSON, which may be a key. It is null if the gateway had cleared the setting.
     * @param inForce the hash of the value that took its place, if any did
     * @param isAliasTaken whether it gave way because another device has that alias
     */
    public record Loss(
            DeviceAddress device,
            String setting,
            @Nullable String value,
            @Nullable String inForce,
            boolean isAliasTaken) {

        @Override
        public String toString() {
            return "Loss[" + setting + " of " + device + "]";
        }
    }
}
