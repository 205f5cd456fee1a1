package io.gattway.fleet.reports;

import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.device.Report;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One device's recent broadcasts in the order in which it sent them, so that one which comes late leaves no old state. */
final class Timeline {

    /** A report that is under way for longer can no longer be told from others. */
    static final Duration MEMORY = Duration.ofSeconds(10);

    static final int MAX_PACKETS = 64;

    private record Passed(Report report, long heardAt) {

        boolean follows(Passed other) {
            Stamp own = report.stamp();
            Stamp others = other.report.stamp();
            return (own != null && others != null)
                    ? Counters.follows(own, heardAt, others, other.heardAt)
                    : Copies.isClearlyAfter(heardAt, other.heardAt);
        }
    }

    private final Loop loop;
    private final List<Passed> row = new ArrayList<>();

    Timeline(Loop loop) {
        this.loop = loop;
    }

    void add(Report report, long heardAt) {
        var packet = new Passed(report, heardAt);
        int last = row.size() - 1;
        if (last < 0
                || report.stamp() != null
                || !row.get(last).report().fields().equals(report.fields())) {
            row.add(packet);
        } else if (heardAt - row.get(last).heardAt() > 0) {
            row.set(last, packet);
        }
        dropOld();
    }

    /** Gives what was news in a late packet, and then what the packets after it have made of those fields. */
    List<Report> insert(Report report, long heardAt) {
        var packet = new Passed(report, heardAt);
        int place = 0;
        while (place < row.size() && !row.get(place).follows(packet)) {
            place++;
        }
        Map<String, Object> before = fieldsOf(row.subList(0, place));
        List<Passed> later = List.copyOf(row.subList(place, row.size()));
        Map<String, Object> since = fieldsOf(later);
        row.add(place, packet);
        dropOld();

        Map<String, Object> news = new LinkedHashMap<>();
        Map<String, Object> restored = new LinkedHashMap<>();
        Set<String> gone = new HashSet<>();
        report.fields().forEach((name, value) -> {
            Role role = report.source().describe(name, value).role();
            if (role == Role.EVENT) {
                news.put(name, value);
            } else if (role == Role.COUNTER || !value.equals(before.get(name))) {
                news.put(name, value);
                Object latest = since.get(name);
                if (latest != null) {
                    restored.put(name, latest);
                } else if (later.stream()
                        .anyMatch(next -> next.report().absent().contains(name))) {
                    gone.add(name);
                }
            }
        });
        Set<String> absent = new HashSet<>(report.absent());
        absent.removeAll(since.keySet());
        Report late = report.saying(news, absent);
        return restored.isEmpty() && gone.isEmpty()
                ? List.of(late)
                : List.of(late, report.saying(restored, gone).asPast());
    }

    private static Map<String, Object> fieldsOf(List<Passed> packets) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Passed packet : packets) {
            fields.keySet().removeAll(packet.report().absent());
            fields.putAll(packet.report().fields());
        }
        return fields;
    }

    /** One old packet stays, as it shows the state before the recent ones. */
    private void dropOld() {
        while (row.size() > MAX_PACKETS
                || (row.size() > 1 && loop.since(row.get(1).heardAt()).compareTo(MEMORY) > 0)) {
            row.remove(0);
        }
    }
}
