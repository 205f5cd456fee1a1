package io.gattway.peripheral;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.events.Payload.Hosted.Action;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.radio.GattServer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The centrals that are connected to one peripheral. */
final class Centrals {

    /** A connection interval may be 4 s, and the next part of a value can take two. */
    private static final Duration LONG_READ_PAUSE = ofSeconds(10);

    /** A value that takes several requests to read. Each must see the same one, or it would be torn. */
    private record LongRead(int handle, Bytes value, int nextOffset, long ticks) {}

    private static final class Visit {
        @Nullable
        Integer mtu;

        @Nullable
        LongRead reading;
    }

    private final Loop loop;
    private final PeripheralEvents events;
    private final Map<DeviceAddress, Visit> visits = new LinkedHashMap<>();

    Centrals(Loop loop, PeripheralEvents events) {
        this.loop = loop;
        this.events = events;
    }

    List<DeviceAddress> addresses() {
        return List.copyOf(visits.keySet());
    }

    void changed(DeviceAddress central, boolean connected) {
        if (connected ? visits.putIfAbsent(central, new Visit()) == null : visits.remove(central) != null) {
            events.publish(events.event(connected ? Action.CONNECTED : Action.DISCONNECTED)
                    .by(central));
        }
    }

    void clear() {
        addresses().forEach(central -> changed(central, false));
    }

    /** Notes a request, and gives the value that it goes on reading, if it does. */
    Optional<Bytes> asked(GattServer.Central central, Attribute attribute, int offset) {
        changed(central.address(), true);
        Visit visit = requireNonNull(visits.get(central.address()));
        LongRead reading = visit.reading;
        visit.mtu = central.mtu();
        visit.reading = null;
        return Optional.ofNullable(reading)
                .filter(read -> read.handle() == attribute.handle()
                        && read.nextOffset() == offset
                        && loop.since(read.ticks()).compareTo(LONG_READ_PAUSE) < 0)
                .map(LongRead::value);
    }

    void served(GattServer.Central central, Attribute attribute, Bytes value, int offset) {
        Visit visit = visits.get(central.address());
        int next = offset + central.mtu() - 1;
        if (visit != null && next <= value.length()) {
            visit.reading = new LongRead(attribute.handle(), value, next, loop.ticks());
        }
    }

    /** BlueZ cuts a notification to the link's MTU and tells nobody. The MTU is known from a central's first request on. */
    void warnOfTruncation(Characteristic characteristic, Bytes value) {
        visits.forEach((central, visit) -> {
            if (visit.mtu != null && value.length() > Att.payloadLength(visit.mtu)) {
                events.publish(events.event(Action.TRUNCATED)
                        .by(central)
                        .at(characteristic)
                        .because("The link carries %d of the %d bytes. The central can read the whole value."
                                .formatted(Att.payloadLength(visit.mtu), value.length())));
            }
        });
    }
}
