package io.gattway.fleet.reports;

import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.device.Report;
import io.gattway.loop.Loop;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes of all gateways' broadcasts of one device what one radio would have reported. Use it on the loop. */
final class Sieve {

    private final Copies copies;
    private final Counters counters;
    private final Timeline timeline;

    /** Each gateway's last packet that has no counter. */
    private final Map<String, Report> lastOf = new HashMap<>();

    Sieve(Loop loop) {
        this.copies = new Copies(loop);
        this.counters = new Counters(loop);
        this.timeline = new Timeline(loop);
    }

    List<Report> sift(String gateway, Report report, long heardAt) {
        if (report.kind() == Report.Kind.PAST_BROADCASTS) {
            return List.of(believedOf(report));
        }
        Stamp stamp = report.stamp();
        if (stamp != null) {
            return pass(counters.judge(stamp, heardAt), report, heardAt);
        }
        Content content = Content.of(report);
        if (content.isEmpty()) {
            return List.of(report);
        }
        lastOf.put(gateway, report);
        return pass(copies.judge(gateway, content, numberOf(report), heardAt), report, heardAt);
    }

    /** The gateway has heard its last packet again. That is news only if another has come between. */
    List<Report> repeated(String gateway, long heardAt) {
        Report report = lastOf.get(gateway);
        if (report == null) {
            return List.of();
        }
        Content content = Content.of(report);
        boolean wasLatest = copies.isLatest(content);
        Verdict verdict = copies.judge(gateway, content, numberOf(report), heardAt);
        List<Report> passed = pass(verdict, report, heardAt);
        return wasLatest ? List.of() : passed;
    }

    /** Of a past that may stem from a replay, it remains only that the device has been heard. */
    Report believedOf(Report past) {
        Stamp last = past.stamp();
        return last == null || counters.believes(last) ? past : past.saying(Map.of(), Set.of());
    }

    void counterResetAt(long ticks) {
        counters.resetAt(ticks);
    }

    private List<Report> pass(Verdict verdict, Report report, long heardAt) {
        return switch (verdict) {
            case CURRENT -> inTurn(report, heardAt);
            case OVERTAKEN -> inTurn(report.asPast(), heardAt);
            case BEHIND -> inTurn(measurementsOf(report), heardAt);
            case LATE -> timeline.insert(report, heardAt);
            case STALE -> List.of();
        };
    }

    private List<Report> inTurn(Report report, long heardAt) {
        timeline.add(report, heardAt);
        return List.of(report);
    }

    private static @Nullable Object numberOf(Report report) {
        return report.fields().entrySet().stream()
                .filter(field -> report.source()
                                .describe(field.getKey(), field.getValue())
                                .role()
                        == Role.COUNTER)
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    /** As on a single gateway, what the device showed of a refused contact before is no longer known to hold. */
    private static Report measurementsOf(Report report) {
        Map<String, Object> kept = new LinkedHashMap<>();
        Set<String> refused = new HashSet<>(report.absent());
        report.fields().forEach((name, value) -> {
            if (value instanceof Number && report.source().describe(name, value).role() != Role.EVENT) {
                kept.put(name, value);
            } else {
                refused.add(name);
            }
        });
        return new Report(
                report.kind(), report.origin(), kept, refused, report.source(), report.rssi(), report.age(), null);
    }
}
