package io.gattway.publishing;

import io.gattway.device.DeviceObserver;
import io.gattway.device.ObservedDevice;
import io.gattway.gatt.DeviceAddress;
import java.util.Optional;
import reactor.core.Disposable;

/** The devices of one gateway or of a whole fleet, and their reports. Use it on the loop. */
public interface ReportSource {

    /** Call it once. */
    void start(DeviceObserver observer);

    /** Other gateways are asked no longer. */
    void stop();

    /** The device, whether or not it has been heard. Empty if there is no room for it. */
    Optional<ObservedDevice> device(DeviceAddress address);

    /** It changes whenever a caller may have changed the field. */
    long writesOf(DeviceAddress device, String field);

    /** Whether this gateway's own radio has had news of the device. */
    boolean isHeardHere(DeviceAddress device);

    /** Whether the device could send and no gateway would hear it. {@code isDeaf} is said of this gateway. */
    boolean isOutOfEarshot(DeviceAddress device, boolean isDeaf);

    /** This gateway scans until the result is disposed. */
    Disposable scan();
}
