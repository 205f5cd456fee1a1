package io.gattway.calls;

import io.gattway.device.Devices;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Reads the paths that a client gives within the body of a call on one device. */
record DevicePaths(Devices devices) {
    /** Turns a full path, which must be on this device, into the part after the device, and decodes any other. */
    UnaryOperator<String> on(String device) {
        return path -> {
            if (!path.startsWith("/api/")) {
                return Target.decode(path);
            }
            Target target = Target.parse(path);
            if (!devices.findAddress(target.name()).equals(Optional.of(devices.addressOf(device)))) {
                throw GattException.invalid(Text.quote(path) + " is on another device.");
            }
            return target.requireAttribute().toString();
        };
    }
}
