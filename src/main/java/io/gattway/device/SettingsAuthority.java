package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** What has a say in the stored settings beside this gateway. It is called on the loop, and is not offered to users. */
public interface SettingsAuthority {

    /**
     * A user's change of one device.
     *
     * @param forgets whether all of the device is to go, and not only the settings that this gateway knows
     * @param result what the change makes of the entry that is stored at that moment. It throws if that is not allowed.
     */
    record Request(DeviceAddress device, boolean forgets, Supplier<Storage.Entry> result) {}

    /** Stores the change or refuses it, and ends on the loop. No other change is stored meanwhile. */
    Mono<Void> carryOut(Request request);

    /** The stored settings may have changed, also by the gateway's own doing. */
    void changed();
}
