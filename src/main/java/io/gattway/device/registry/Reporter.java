package io.gattway.device.registry;

import static java.util.Objects.requireNonNullElse;

import io.gattway.codec.Codec;
import io.gattway.codec.Meaning;
import io.gattway.codec.Recognition;
import io.gattway.codec.Subject;
import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldSource;
import io.gattway.codec.standard.BtHome;
import io.gattway.codec.standard.Standard;
import io.gattway.device.DeviceObserver;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.device.Report.Kind;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Turns what devices do into news for the observers. While none listens, it does no work. */
public final class Reporter {

    private final Loop loop;
    private final Codec codec;
    private final List<DeviceObserver> observers = new ArrayList<>(2);

    public Reporter(Loop loop, Codec codec) {
        this.loop = loop;
        this.codec = codec;
    }

    void reportTo(DeviceObserver next) {
        observers.add(next);
    }

    boolean isFollowed(DeviceAddress device) {
        for (DeviceObserver observer : observers) {
            if (observer.isListening() && observer.follows(device)) {
                return true;
            }
        }
        return false;
    }

    void heard(ObservedDevice device, Advertisement packet, Recognition found) {
        if (isObserved()) {
            report(
                    device,
                    new Report(
                            BtHome.isTriggered(packet) ? Kind.TRIGGERED_BROADCAST : Kind.BROADCAST,
                            Report.BROADCAST,
                            requireNonNullElse(found.meaning().decoded(), Map.of()),
                            found.absent(),
                            found.fields(),
                            packet.rssi(),
                            Duration.ZERO,
                            found.stamp()));
        }
    }

    void received(
            ObservedDevice device, Supplier<Subject> subject, Characteristic from, Meaning meaning, boolean isPolled) {
        Map<String, Object> fields = meaning.decoded();
        if (isObserved() && fields != null) {
            Kind notified = Standard.isMeasurement(from) ? Kind.MEASUREMENT : Kind.NOTIFICATION;
            FieldSource source =
                    (name, value) -> codec.fieldsOf(subject.get(), from).describe(name, value);
            report(device, Report.of(isPolled ? Kind.POLL : notified, from.path(), fields, source, Duration.ZERO));
        }
    }

    void set(ObservedDevice device, FieldInfo field, Object value, Duration took) {
        report(device, Report.of(Kind.SET, "set", Map.of(field.name(), value), (name, any) -> field, took));
    }

    void changed(DeviceAddress device) {
        if (isObserved()) {
            loop.execute(() -> tell(observer -> observer.changed(device)));
        }
    }

    void forgotten(DeviceAddress device) {
        tell(observer -> observer.forgotten(device));
    }

    void counterReset(DeviceAddress device) {
        observers.forEach(observer -> observer.counterReset(device));
    }

    private void report(ObservedDevice device, Report report) {
        tell(observer -> observer.reported(device, report));
    }

    private void tell(Consumer<DeviceObserver> news) {
        for (DeviceObserver observer : observers) {
            if (observer.isListening()) {
                news.accept(observer);
            }
        }
    }

    private boolean isObserved() {
        for (DeviceObserver observer : observers) {
            if (observer.isListening()) {
                return true;
            }
        }
        return false;
    }
}
