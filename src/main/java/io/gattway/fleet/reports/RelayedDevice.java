package io.gattway.fleet.reports;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.codec.field.FieldInfo;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one stream has been told of one device, so that it is told only what is new. */
final class RelayedDevice {

    /** Well below the pause after which a press with no number counts again. */
    private static final Duration BETWEEN_REPEATS = ofSeconds(1);

    /** Some devices change their name with each packet. */
    private static final Duration BETWEEN_LOOKS = ofMinutes(1);

    private final Loop loop;
    private final Consumer<Item> out;
    private final Map<FieldKey, FieldInfo> infos = new HashMap<>();
    private final Set<String> broadcastFields = new HashSet<>();
    private Item.@Nullable Described description;
    private @Nullable Content lastContent;
    private long describedAt;
    private long contentAt;
    private @Nullable Long reportedAt;
    private @Nullable Long repeatedAt;

    RelayedDevice(Loop loop, Consumer<Item> out) {
        this.loop = loop;
        this.out = out;
    }

    /** Its settings, link, table or profiles have changed. */
    void changed(ObservedDevice device) {
        infos.clear();
        describe(device);
    }

    void reported(ObservedDevice device, Report report) {
        Content content = Content.of(report);
        boolean isPacket = report.origin().equals(Report.BROADCAST) && !content.isEmpty();
        if (isRepeat(report, content)) {
            if (isPacket) {
                repeatedAt = loop.ticks();
            }
            return;
        }
        repeatedAt = isPacket ? null : repeatedAt;
        if (report.kind() != Report.Kind.PAST_BROADCASTS) {
            reportedAt = loop.ticks();
            if (!content.isEmpty()) {
                lastContent = content;
                contentAt = loop.ticks();
            }
        }
        Map<String, FieldInfo> untold = untoldInfos(report, content);
        boolean isNamedAtLast = description != null && description.name() == null && device.name() != null;
        if (!untold.isEmpty() || isNamedAtLast || !isWithin(describedAt, BETWEEN_LOOKS)) {
            describe(device);
        }
        if (report.origin().equals(Report.BROADCAST) && broadcastFields.size() < FieldKey.MAX) {
            broadcastFields.addAll(content.fields().keySet());
        }
        out.accept(new Item.Reported(
                device.address(),
                report.kind(),
                report.origin(),
                content.fields(),
                report.absent(),
                untold,
                report.rssi(),
                report.age().toMillis(),
                report.stamp(),
                loop.ticks()));
    }

    /** A door may have shut and opened again unheard between two repeats, so the time of the last one matters. */
    void tellRepeat(DeviceAddress device) {
        if (repeatedAt != null && !isWithin(repeatedAt, BETWEEN_REPEATS)) {
            out.accept(new Item.Repeated(device, repeatedAt));
            repeatedAt = null;
        }
    }

    private boolean isRepeat(Report report, Content content) {
        boolean mayBeThinned = switch (report.kind()) {
            case BROADCAST, TRIGGERED_BROADCAST -> report.stamp() == null;
            case NOTIFICATION -> content.fields().keySet().stream().allMatch(name -> isNoEvent(report, name));
            case PAST_BROADCASTS, MEASUREMENT, POLL, SET -> false;
        };
        return mayBeThinned
                && (content.isEmpty()
                        ? reportedAt != null && isWithin(reportedAt, BETWEEN_REPEATS)
                        : content.equals(lastContent) && isWithin(contentAt, BETWEEN_REPEATS));
    }

    private boolean isNoEvent(Report report, String name) {
        FieldInfo info = infos.get(new FieldKey(report.origin(), name));
        return info != null && info.role() != FieldInfo.Role.EVENT;
    }

    private Map<String, FieldInfo> untoldInfos(Report report, Content content) {
        Map<String, FieldInfo> untold = new LinkedHashMap<>();
        content.fields().keySet().forEach(name -> {
            var key = new FieldKey(report.origin(), name);
            Object value = report.fields().get(name);
            if (value != null && !infos.containsKey(key)) {
                FieldInfo info = report.source().describe(name, value);
                untold.put(name, info);
                if (FieldKey.isWorthKeeping(report.kind(), infos.size())) {
                    infos.put(key, info);
                }
            }
        });
        return untold;
    }

    private void describe(ObservedDevice device) {
        describedAt = loop.ticks();
        var next = new Item.Described(
                device.address(),
                device.name(),
                device.model(),
                device.state() == LinkState.CONNECTED,
                device.hasPrivateAddress(),
                device.writableFields().stream().limit(FieldKey.MAX).toList());
        if (!next.equals(description)) {
            description = next;
            out.accept(next);
        }
        Set<String> doubted = new HashSet<>(broadcastFields);
        doubted.removeAll(device.believedFields());
        if (broadcastFields.removeAll(doubted)) {
            out.accept(new Item.Doubted(device.address(), doubted));
        }
    }

    private boolean isWithin(long ticks, Duration time) {
        return loop.since(ticks).compareTo(time) < 0;
    }
}
