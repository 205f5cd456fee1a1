package io.gattway.fleet.reports;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldSource;
import io.gattway.device.Report;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A device as one other gateway has described it. */
final class RemoteDevice {

    private static final int DEVICE_BYTES = 400;
    private static final int FIELD_BYTES = 250;

    private final Loop loop;
    private final Map<FieldKey, FieldInfo> infos = new HashMap<>();
    private Item.Described description;
    private Item.@Nullable Reported past;
    private long pastAt;

    RemoteDevice(Loop loop, Item.Described description) {
        this.loop = loop;
        this.description = description;
    }

    Item.Described description() {
        return description;
    }

    void describe(Item.Described next) {
        description = next;
    }

    List<FieldInfo> writableFields() {
        return description.writable().stream().map(RemoteDevice::plain).toList();
    }

    long weight() {
        return DEVICE_BYTES
                + (long) FIELD_BYTES
                        * (infos.size()
                                + description.writable().size()
                                + (past == null ? 0 : past.fields().size()));
    }

    /** Unless a broadcast has come since. It is kept as a new setting may reach that gateway before this one. */
    Optional<Report> pastBroadcasts() {
        return Optional.ofNullable(past).map(item -> toReport(item, loop.since(pastAt)));
    }

    Report read(Item.Reported item) {
        if (item.origin().equals(Report.BROADCAST)) {
            past = item.kind() == Report.Kind.PAST_BROADCASTS ? item : null;
            pastAt = loop.ticks();
        }
        return toReport(item, Duration.ZERO);
    }

    private Report toReport(Item.Reported item, Duration kept) {
        Map<String, FieldInfo> told = new HashMap<>();
        item.infos().forEach((name, info) -> told.put(name, plain(info)));
        // The other gateway starts its own count afresh at each change, so this one needs more room.
        if (FieldKey.isWorthKeeping(item.kind(), infos.size() / 2)) {
            told.forEach((name, info) -> infos.put(new FieldKey(item.origin(), name), info));
        }
        FieldSource source = (name, value) -> {
            FieldInfo known = told.getOrDefault(name, infos.get(new FieldKey(item.origin(), name)));
            return known == null ? FieldSource.UNKNOWN.describe(name, value) : known;
        };
        Map<String, Object> fields = new LinkedHashMap<>();
        item.fields().forEach((name, value) -> fields.put(name, Content.plain(value)));
        return new Report(
                item.kind(),
                item.origin(),
                fields,
                item.absent(),
                source,
                item.rssi(),
                kept.plusMillis(item.ageMillis()),
                item.stamp());
    }

    private static FieldInfo plain(FieldInfo info) {
        List<Object> choices = info.choices().stream().map(Content::plain).toList();
        return new FieldInfo(info.name(), info.type(), info.role(), info.unit(), choices, info.limits());
    }
}
