package io.gattway.fleet.sightings;

import static java.time.Duration.ofSeconds;
import static java.util.function.Predicate.not;

import io.gattway.device.Reception;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import reactor.core.Disposable;

/**
 * Tells the fleet how this gateway receives its devices. It looks now and then, so it adds nothing to the cost of an
 * advertisement, and its traffic does not grow with their rate. Use it on the loop.
 */
final class DigestSender {

    private static final Duration PERIOD = ofSeconds(2);

    /** An entry is sent again after this though it has not changed, as a digest can be lost. */
    static final Duration REFRESH = ofSeconds(30);

    /** A signal wavers by a few dB where nothing has moved. */
    private static final int NOTABLE_DECIBELS = 5;

    private static final int MAX_ENTRIES = 1000;

    private record Sent(Reception reception, long ticks) {}

    private final Loop loop;
    private final String name;
    private final Supplier<List<Reception>> receptions;
    private final Channel channel;
    private final Disposable rounds;
    private Map<DeviceAddress, Sent> sent = Map.of();
    private boolean isAllDue;

    DigestSender(Loop loop, String name, Supplier<List<Reception>> receptions, Channel channel) {
        this.loop = loop;
        this.name = name;
        this.receptions = receptions;
        this.channel = channel;
        this.rounds = loop.repeat(PERIOD, round -> send());
    }

    /** A gateway has joined, and knows nothing yet. */
    void repeatAll() {
        isAllDue = true;
    }

    void send() {
        Map<DeviceAddress, Sent> next = new HashMap<>();
        List<Reception> changed = new ArrayList<>();
        for (Reception now : receptions.get()) {
            Sent last = sent.get(now.address());
            if (last == null || isDue(last, now)) {
                last = new Sent(now, loop.ticks());
                changed.add(now);
            }
            next.put(now.address(), last);
        }
        List<DeviceAddress> gone =
                sent.keySet().stream().filter(not(next::containsKey)).toList();
        sent = next;
        isAllDue = false;
        for (int from = 0; from < Math.max(changed.size(), gone.size()); from += MAX_ENTRIES) {
            channel.publish(Digest.SUBJECT, Wire.write(new Digest(name, part(changed, from), part(gone, from))));
        }
    }

    void stop() {
        rounds.dispose();
    }

    private boolean isDue(Sent last, Reception now) {
        Integer before = last.reception().rssi();
        boolean hasMoved = (before == null || now.rssi() == null)
                ? !Objects.equals(before, now.rssi())
                : Math.abs(before - now.rssi()) >= NOTABLE_DECIBELS;
        return isAllDue
                || hasMoved
                || last.reception().linked() != now.linked()
                || last.reception().paired() != now.paired()
                || last.reception().presence() != now.presence()
                || loop.since(last.ticks()).compareTo(REFRESH) >= 0;
    }

    private static <T> List<T> part(List<T> all, int from) {
        return all.stream().skip(from).limit(MAX_ENTRIES).toList();
    }
}
