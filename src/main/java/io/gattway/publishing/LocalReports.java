package io.gattway.publishing;

import io.gattway.device.DeviceObservation;
import io.gattway.device.DeviceObserver;
import io.gattway.device.ObservedDevice;
import io.gattway.gatt.DeviceAddress;
import java.util.Optional;
import reactor.core.Disposable;

/** The reports of a gateway that is in no fleet. */
public record LocalReports(DeviceObservation gateway) implements ReportSource {

    @Override
    public void start(DeviceObserver observer) {
        gateway.start(observer);
    }

    @Override
    public void stop() {
        // No other gateway has been asked.
    }

    @Override
    public Optional<ObservedDevice> device(DeviceAddress address) {
        return gateway.device(address);
    }

    @Override
    public long writesOf(DeviceAddress device, String field) {
        return gateway.find(device).map(found -> found.writesOf(field)).orElse(0L);
    }

    @Override
    public boolean isHeardHere(DeviceAddress device) {
        return gateway.find(device).flatMap(ObservedDevice::pastBroadcasts).isPresent();
    }

    @Override
    public boolean isOutOfEarshot(DeviceAddress device, boolean isDeaf) {
        return isDeaf;
    }

    @Override
    public Disposable scan() {
        return gateway.scan();
    }
}
