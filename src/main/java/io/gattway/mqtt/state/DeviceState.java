package io.gattway.mqtt.state;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.codec.layout.Field;
import io.gattway.device.Report;
import io.gattway.device.Report.Kind;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The latest of each field of one device, and what each report changes in it. */
final class DeviceState {

    static final String RSSI = "rssi";
    static final String AT = "at";

    /** How much a report matters. Each includes those before it. */
    enum News {
        NONE,
        /** A newer reading may take its place. */
        READING,
        /** A whole measurement, or a change such as a door's, which the next would hide. */
        OCCURRENCE,
        /** An event, which is in this one message and in no later one. */
        PRESS;

        News or(News other) {
            return compareTo(other) >= 0 ? this : other;
        }
    }

    /** What one report has brought. */
    record Change(News news, Map<String, Object> events) {
        static final Change NONE = new Change(News.NONE, Map.of());
    }

    private record Value(Object value, String origin, boolean isSet, long ticks) {}

    private final Loop loop;
    private final Fields fields;
    private final Presses presses;
    private final RecentPackets packets;
    private final Map<String, Value> values = new LinkedHashMap<>();
    private @Nullable Integer rssi;
    private @Nullable Instant at;

    DeviceState(Loop loop, Fields fields) {
        this.loop = loop;
        this.fields = fields;
        this.presses = new Presses(loop);
        this.packets = new RecentPackets(loop);
    }

    Change apply(Report report) {
        rssi = report.rssi() == null ? rssi : report.rssi();
        if (values.isEmpty() || !report.fields().isEmpty()) {
            at = report.kind() == Kind.PAST_BROADCASTS ? loop.now().minus(report.age()) : loop.now();
        }
        Map<FieldInfo, Object> states = new LinkedHashMap<>();
        Map<String, Object> events = new LinkedHashMap<>();
        Object number = null;
        for (Map.Entry<String, Object> entry : report.fields().entrySet()) {
            Object value = entry.getValue();
            FieldInfo field = value == null ? null : fields.describe(report, entry.getKey(), value);
            if (field != null && field.role() == Role.EVENT) {
                events.put(field.name(), value);
            } else if (field != null) {
                states.put(field, value);
                number = field.role() == Role.COUNTER ? value : number;
            }
        }
        Map<String, Object> saidBefore = number != null && report.origin().equals(Report.BROADCAST)
                ? packets.note(number, report.fields())
                : null;
        if (saidBefore != null && isRepeat(report, saidBefore)) {
            return Change.NONE;
        }
        boolean isPress = isPress(report, events, saidBefore);
        News news = withdraw(report).or(merge(report, states));
        events.values().removeIf(Presses::isIdle);
        return isPress ? new Change(News.PRESS, events) : new Change(news, Map.of());
    }

    /** After the state has been emptied, the same packet is news again. */
    private boolean isRepeat(Report report, Map<String, Object> saidBefore) {
        return saidBefore.entrySet().containsAll(report.fields().entrySet()) && !values.isEmpty();
    }

    /** {@code saidBefore} is what had been said under the packet's number, if it has one. */
    private boolean isPress(Report report, Map<String, Object> events, @Nullable Map<String, Object> saidBefore) {
        presses.ended(report.absent());
        if (events.isEmpty()) {
            return false;
        }
        Map<String, Object> known = Objects.requireNonNullElse(saidBefore, Map.of());
        boolean hasUnsaid = events.entrySet().stream()
                .anyMatch(event ->
                        !Presses.isIdle(event.getValue()) && !event.getValue().equals(known.get(event.getKey())));
        return switch (report.kind()) {
            case BROADCAST, TRIGGERED_BROADCAST -> saidBefore == null ? presses.isNew(events, true) : hasUnsaid;
            case NOTIFICATION, MEASUREMENT -> hasUnsaid;
            case POLL -> presses.isNew(events, false);
            case PAST_BROADCASTS, SET -> false;
        };
    }

    private News withdraw(Report report) {
        if (report.kind() == Kind.MEASUREMENT) {
            // What this one lacks must not be filled in from the last, which may have been another person's.
            values.values().removeIf(value -> value.origin().equals(report.origin()));
            return News.OCCURRENCE;
        }
        News news = News.NONE;
        for (String name : report.absent()) {
            String own = fields.nameOf(report.origin(), name);
            Value old = values.get(own);
            if (old != null && old.origin().equals(report.origin())) {
                values.remove(own);
                news = News.READING;
            }
        }
        return news;
    }

    private News merge(Report report, Map<FieldInfo, Object> states) {
        News news = News.NONE;
        boolean isSet = report.kind() == Kind.SET;
        for (Map.Entry<FieldInfo, Object> state : states.entrySet()) {
            FieldInfo field = state.getKey();
            Value old = values.get(field.name());
            // What the device has said since the write began is truer than what was written.
            if (isSet && old != null && !old.isSet() && loop.since(old.ticks()).compareTo(report.age()) < 0) {
                continue;
            }
            values.put(field.name(), new Value(state.getValue(), report.origin(), isSet, loop.ticks()));
            if (old == null || !Objects.deepEquals(old.value(), state.getValue())) {
                boolean isDiscrete =
                        field.type() == Field.Type.BOOLEAN || !field.choices().isEmpty();
                news = news.or(isDiscrete ? News.OCCURRENCE : News.READING);
            }
        }
        return news;
    }

    /** Drops the broadcast fields that the gateway no longer believes, as after a new key or profile. */
    boolean keepOnly(Set<String> broadcast) {
        Set<String> kept = new HashSet<>(broadcast);
        broadcast.forEach(name -> kept.add(fields.nameOf(Report.BROADCAST, name)));
        return values.entrySet()
                .removeIf(
                        entry -> entry.getValue().origin().equals(Report.BROADCAST) && !kept.contains(entry.getKey()));
    }

    Optional<Object> valueOf(String field) {
        return Optional.ofNullable(values.get(field)).map(Value::value);
    }

    /** Whether anything has been heard. */
    boolean isKnown() {
        return at != null;
    }

    byte[] toJson(Map<String, Object> events) {
        Map<String, @Nullable Object> flat = new LinkedHashMap<>();
        values.forEach((name, value) -> flat.put(name, value.value()));
        flat.putAll(events);
        if (rssi != null) {
            flat.put(RSSI, rssi);
        }
        flat.put(AT, at);
        return Json.write(flat);
    }
}
