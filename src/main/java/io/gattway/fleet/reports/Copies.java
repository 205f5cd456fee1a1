package io.gattway.fleet.reports;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells one device's new packets from late copies, where they have no counter. Each gateway delivers what it hears in order,
 * but misses some and may be behind the others. So the recent packets are kept in a row, with each gateway's place in it.
 * The times at which they were heard overrule the places where they clearly differ.
 */
final class Copies {

    /** A gateway may catch only a late repeat, and another passes on its repeats only once a second. */
    private static final long SAME_PACKET = Duration.ofMillis(2500).toNanos();

    /** Two gateways' times for one moment differ by less. */
    private static final long BLUR = Duration.ofMillis(200).toNanos();

    private static final class Packet {
        final Content content;
        final @Nullable Object number;
        final Set<String> gateways = new HashSet<>();
        final long firstHeardAt;
        long lastHeardAt;
        long deliveredAt;

        Packet(Content content, @Nullable Object number, long heardAt) {
            this.content = content;
            this.number = number;
            this.firstHeardAt = heardAt;
            this.lastHeardAt = heardAt;
        }
    }

    private final Loop loop;
    private final List<Packet> row = new ArrayList<>();
    private final Map<String, Packet> places = new HashMap<>();

    Copies(Loop loop) {
        this.loop = loop;
    }

    static boolean isClearlyAfter(long ticks, long other) {
        return ticks - other > BLUR;
    }

    /** {@code number} is the packet's own, if it has one. */
    Verdict judge(String gateway, Content content, @Nullable Object number, long heardAt) {
        while (!row.isEmpty() && (row.size() >= Timeline.MAX_PACKETS || isOld(row.get(0)))) {
            Packet old = row.remove(0);
            places.values().removeIf(old::equals);
        }
        int place = row.indexOf(places.get(gateway));
        int latest = row.size() - 1;
        int found =
                place >= 0 && mayBe(place, content, heardAt) ? place : undelivered(gateway, content, heardAt, place);

        Packet packet = found < 0 ? new Packet(content, number, heardAt) : row.get(found);
        packet.gateways.add(gateway);
        packet.deliveredAt = loop.ticks();
        packet.lastHeardAt += Math.max(0, heardAt - packet.lastHeardAt);
        places.put(gateway, packet);
        int newer = firstHeardAfter(heardAt, place + 1);
        if (found < 0) {
            row.add(newer, packet);
            return newer > latest ? Verdict.CURRENT : Verdict.LATE;
        }
        if (found == latest) {
            return Verdict.CURRENT;
        }
        if (place == latest) {
            row.add(row.remove(found));
            return Verdict.OVERTAKEN;
        }
        return Verdict.STALE;
    }

    boolean isLatest(Content content) {
        return !row.isEmpty() && row.get(row.size() - 1).content.equals(content);
    }

    /** The first such packet that the gateway has not delivered, looking ahead of its place before looking back. */
    private int undelivered(String gateway, Content content, long heardAt, int place) {
        for (int step = 1; step <= row.size(); step++) {
            int index = (place + step) % row.size();
            if (!row.get(index).gateways.contains(gateway) && mayBe(index, content, heardAt)) {
                return index;
            }
        }
        return -1;
    }

    /** What is heard after the device has gone on to another packet is no copy, unless its number shows that it is. */
    private boolean mayBe(int index, Content content, long heardAt) {
        Packet packet = row.get(index);
        return packet.content.equals(content)
                && heardAt - packet.lastHeardAt <= SAME_PACKET
                && packet.firstHeardAt - heardAt <= SAME_PACKET
                && row.subList(index + 1, row.size()).stream()
                        .filter(next -> next.firstHeardAt - packet.firstHeardAt >= 0)
                        .filter(next -> packet.number == null || packet.number.equals(next.number))
                        .noneMatch(next -> isClearlyAfter(heardAt, next.firstHeardAt));
    }

    /** The length of the row if there is none. */
    private int firstHeardAfter(long heardAt, int from) {
        int index = from;
        while (index < row.size() && !isClearlyAfter(row.get(index).lastHeardAt, heardAt)) {
            index++;
        }
        return index;
    }

    private boolean isOld(Packet packet) {
        return loop.since(packet.deliveredAt).compareTo(Timeline.MEMORY) > 0;
    }
}
