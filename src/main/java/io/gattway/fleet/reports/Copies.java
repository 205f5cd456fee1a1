package io.gattway.fleet.reports;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tells one device's new packets from late copies. Each gateway delivers what it hears in order, but misses some and may be
 * behind the others. So the recent packets are kept in a row, with each gateway's place in it.
 */
final class Copies {

    /** A copy may be a second late, and its gateway passes on a repeat only once a second. */
    private static final Duration MEMORY = Duration.ofMillis(2500);

    private static final int MAX_PACKETS = 64;

    enum Verdict {
        /** It is new, or it repeats the latest packet as devices do. */
        CURRENT,
        /** Its events have been passed on, but it turns out to be newer than what was passed on after it. */
        OVERTAKEN,
        STALE
    }

    private static final class Packet {
        final Content content;
        final Set<String> gateways = new HashSet<>();
        long passedAt;

        Packet(Content content) {
            this.content = content;
        }
    }

    private final Loop loop;
    private final List<Packet> row = new ArrayList<>();
    private final Map<String, Packet> places = new HashMap<>();

    Copies(Loop loop) {
        this.loop = loop;
    }

    Verdict judge(String gateway, Content content) {
        while (!row.isEmpty() && (row.size() >= MAX_PACKETS || isOld(row.get(0)))) {
            Packet old = row.remove(0);
            places.values().removeIf(old::equals);
        }
        int place = row.indexOf(places.get(gateway));
        int latest = row.size() - 1;
        boolean repeatsItself =
                place >= 0 && !content.isCounted() && row.get(place).content.equals(content);
        int found = repeatsItself ? place : undelivered(gateway, content, place);

        Packet packet = found < 0 ? new Packet(content) : row.get(found);
        packet.gateways.add(gateway);
        places.put(gateway, packet);
        if (found < 0 || (found == latest && !content.isCounted())) {
            pass(packet);
            return Verdict.CURRENT;
        }
        if (place == latest) {
            pass(packet);
            return Verdict.OVERTAKEN;
        }
        return Verdict.STALE;
    }

    /** The first such packet that the gateway has not delivered, looking ahead of its place before looking back. */
    private int undelivered(String gateway, Content content, int place) {
        for (int step = 1; step <= row.size(); step++) {
            int index = (place + step) % row.size();
            Packet packet = row.get(index);
            if (packet.content.equals(content) && !packet.gateways.contains(gateway)) {
                return index;
            }
        }
        return -1;
    }

    private void pass(Packet packet) {
        packet.passedAt = loop.ticks();
        row.remove(packet);
        row.add(packet);
    }

    private boolean isOld(Packet packet) {
        return loop.since(packet.passedAt).compareTo(MEMORY) > 0;
    }
}
