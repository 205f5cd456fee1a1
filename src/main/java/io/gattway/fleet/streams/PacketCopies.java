package io.gattway.fleet.streams;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.events.Payload;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Passes on each advertisement once, however many gateways hear it. A packet waits a moment for its copies, and the
 * strongest goes. Nothing numbers packets, so it is a gateway's second report of the same data that shows a new one.
 * Use it on the loop.
 */
final class PacketCopies {

    private static final Duration GATHERING = ofMillis(50);

    /** A copy that comes later than this counts as a new packet. */
    private static final Duration MEMORY = ofSeconds(1);

    private static final int MAX_PACKETS = 10_000;

    record Copy(String gateway, Instant at, Payload.Advertised event) {

        private int signal() {
            return Objects.requireNonNullElse(event.report().rssi(), Advertisement.MIN_DBM);
        }
    }

    private record Content(DeviceAddress device, Map<String, Bytes> manufacturerData, Map<String, Bytes> serviceData) {}

    private record Packet(Set<String> hearers, long ticks) {}

    private static final class Waiting {
        final long ticks;
        final Packet packet;
        Copy best;

        Waiting(Packet packet, Copy first) {
            this.ticks = packet.ticks();
            this.packet = packet;
            this.best = first;
        }
    }

    private final Loop loop;
    private final Consumer<Copy> out;
    private final Alarm next;

    /** The oldest is first in both. */
    private final Map<Content, Waiting> recent = new LinkedHashMap<>();

    private final Queue<Waiting> waiting = new ArrayDeque<>();

    PacketCopies(Loop loop, Consumer<Copy> out) {
        this.loop = loop;
        this.out = out;
        this.next = new Alarm(loop);
    }

    void heard(Copy copy) {
        Advertisement report = copy.event().report();
        var content = new Content(copy.event().device(), report.manufacturerData(), report.serviceData());
        forgetOld();
        Waiting known = recent.get(content);
        if (known != null && known.packet.hearers().add(copy.gateway())) {
            known.best = copy.signal() > known.best.signal() ? copy : known.best;
            return;
        }
        var fresh = new Waiting(new Packet(new HashSet<>(Set.of(copy.gateway())), loop.ticks()), copy);
        recent.remove(content);
        recent.put(content, fresh);
        waiting.add(fresh);
        if (!next.isSet()) {
            next.set(GATHERING, this::release);
        }
    }

    void clear() {
        next.cancel();
        recent.clear();
        waiting.clear();
    }

    private void release() {
        while (!waiting.isEmpty() && loop.since(waiting.element().ticks).compareTo(GATHERING) >= 0) {
            out.accept(waiting.remove().best);
        }
        if (!waiting.isEmpty()) {
            next.set(GATHERING.dividedBy(5), this::release);
        }
    }

    private void forgetOld() {
        for (Iterator<Waiting> oldest = recent.values().iterator(); oldest.hasNext(); ) {
            if (loop.since(oldest.next().ticks).compareTo(MEMORY) < 0 && recent.size() < MAX_PACKETS) {
                return;
            }
            oldest.remove();
        }
    }
}
