package io.gattway.mqtt.state;

import static java.time.Duration.ofMillis;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.codec.field.FieldValues;
import io.gattway.codec.layout.Field;
import io.gattway.device.Report;
import io.gattway.device.Report.Kind;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import io.gattway.mqtt.state.Change.News;
import io.gattway.mqtt.state.PublishedStore.LastValue;
import io.gattway.mqtt.state.PublishedStore.Remembered;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The latest of each field of one device, and what each report changes in it. */
final class DeviceState {

    private static final String RSSI = "rssi";
    private static final String AT = "at";
    private static final String MEASURED_AT = "measuredAt";

    /** What a state has beside the device's fields. */
    static final Set<String> OWN_NAMES = Set.of(RSSI, AT, MEASURED_AT);

    private static final Duration SAME_PACKET = ofMillis(500);

    private enum Source {
        DEVICE,
        CLIENT,
        LAST_RUN
    }

    private record Value(Object value, String origin, Source source, long ticks) {}

    private final Loop loop;
    private final Fields fields;
    private final Presses presses;
    private final RecentPackets packets;
    private final Map<String, Value> values = new LinkedHashMap<>();
    private @Nullable Integer rssi;
    private @Nullable Instant at;
    private @Nullable Instant measuredAt;

    DeviceState(Loop loop, Fields fields) {
        this.loop = loop;
        this.fields = fields;
        this.presses = new Presses(loop);
        this.packets = new RecentPackets(loop);
    }

    void restore(Remembered stored) {
        at = stored.at();
        measuredAt = stored.measuredAt();
        for (LastValue last : stored.fields()) {
            Object value = last.value();
            if (fields.add(last.field(), last.origin()) && value != null) {
                values.put(last.field().name(), new Value(value, last.origin(), Source.LAST_RUN, loop.ticks()));
                if (last.field().role() == Role.COUNTER && last.origin().equals(Report.BROADCAST)) {
                    packets.restore(value);
                }
            }
        }
    }

    Remembered toRemember(@Nullable String name, boolean triggered) {
        List<LastValue> all = fields.all().stream()
                .map(field -> {
                    Value last = values.get(field.name());
                    return last == null
                            ? new LastValue(field, fields.originOf(field), null)
                            : new LastValue(field, last.origin(), last.value());
                })
                .toList();
        return new Remembered(name, triggered, at, measuredAt, all);
    }

    Change apply(Report report) {
        rssi = report.rssi() == null ? rssi : report.rssi();
        if (values.isEmpty() || !report.fields().isEmpty()) {
            at = report.kind() == Kind.PAST_BROADCASTS ? loop.now().minus(report.age()) : loop.now();
        }
        Map<FieldInfo, Object> states = new LinkedHashMap<>();
        Map<String, Object> shown = new LinkedHashMap<>();
        Map<String, Object> number = Map.of();
        for (Map.Entry<String, Object> entry : report.fields().entrySet()) {
            Object value = entry.getValue();
            FieldInfo field = value == null ? null : fields.describe(report, entry.getKey(), value);
            if (field != null && field.role() == Role.EVENT) {
                shown.put(field.name(), value);
            } else if (field != null) {
                states.put(field, value);
                number = field.role() == Role.COUNTER ? Map.of(field.name(), value) : number;
            }
        }
        Map<String, Object> saidBefore = !number.isEmpty() && report.origin().equals(Report.BROADCAST)
                ? packets.note(number.values().iterator().next(), report, shown)
                : null;
        if (saidBefore != null && report.kind() != Kind.PAST_BROADCASTS && isRepeat(report, saidBefore)) {
            return Change.NONE;
        }
        Map<String, Object> events = presses.pick(report, shown, saidBefore);
        boolean isMeasurement = report.kind() == Kind.MEASUREMENT || isWeighing(report, states);
        News news = withdraw(report).or(merge(report, states));
        if (isMeasurement) {
            measuredAt = at;
            news = News.MEASUREMENT;
        }
        news = events.isEmpty() ? news : News.PRESS;
        return new Change(news, events, essentials(states, events, news), number);
    }

    /** After the state has been emptied, the same packet is news again. */
    private boolean isRepeat(Report report, Map<String, Object> saidBefore) {
        return saidBefore.entrySet().containsAll(report.fields().entrySet()) && !values.isEmpty();
    }

    /** A scale broadcasts each weighing for a while. A device that broadcasts a mass all the time gives readings. */
    private boolean isWeighing(Report report, Map<FieldInfo, Object> states) {
        String name = switch (report.kind()) {
            case BROADCAST -> "weight";
            case TRIGGERED_BROADCAST -> "mass";
            default -> "";
        };
        return report.fields().containsKey(name)
                && (report.isCounted()
                        || (report.kind() == Kind.TRIGGERED_BROADCAST && !wasShownLately(name))
                        || states.entrySet().stream()
                                .filter(state -> state.getKey().name().equals(name)
                                        || state.getKey().role() == Role.COUNTER)
                                .anyMatch(state -> differs(state.getKey(), state.getValue())));
    }

    private boolean wasShownLately(String field) {
        Value old = values.get(field);
        return old != null && loop.since(old.ticks()).compareTo(RecentPackets.MEMORY) <= 0;
    }

    private News withdraw(Report report) {
        if (report.kind() == Kind.MEASUREMENT) {
            // What this one lacks must not be filled in from the last, which may have been another person's.
            values.values().removeIf(value -> value.origin().equals(report.origin()));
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
        Source source = report.kind() == Kind.SET ? Source.CLIENT : Source.DEVICE;
        for (Map.Entry<FieldInfo, Object> state : states.entrySet()) {
            FieldInfo field = state.getKey();
            if (source == Source.CLIENT && wasReportedWithin(field, report.age())) {
                // What the device has said since the write began is truer than what was written.
                continue;
            }
            if (field.role() != Role.COUNTER && differs(field, state.getValue())) {
                news = news.or(isDiscrete(field) ? News.TRANSITION : News.READING);
            }
            values.put(field.name(), new Value(state.getValue(), report.origin(), source, loop.ticks()));
        }
        return news;
    }

    private boolean wasReportedWithin(FieldInfo field, Duration time) {
        Value old = values.get(field.name());
        return old != null
                && old.source() == Source.DEVICE
                && loop.since(old.ticks()).compareTo(time) < 0;
    }

    private boolean differs(FieldInfo field, Object value) {
        Value old = values.get(field.name());
        return old == null || !Objects.deepEquals(old.value(), value);
    }

    private static boolean isDiscrete(FieldInfo field) {
        return field.type() == Field.Type.BOOLEAN || !field.choices().isEmpty();
    }

    private static Map<String, Object> essentials(
            Map<FieldInfo, Object> states, Map<String, Object> events, News news) {
        Map<String, Object> essentials = new HashMap<>(events);
        states.forEach((field, value) -> {
            if (isDiscrete(field) || (news == News.MEASUREMENT && field.role() != Role.COUNTER)) {
                essentials.put(field.name(), value);
            }
        });
        return essentials;
    }

    void adopt(JsonNode theirs, long ticks) {
        // This gateway may have heard the same packet a moment later.
        long since = ticks + SAME_PACKET.toNanos();
        values.replaceAll((name, own) -> theirs.hasNonNull(name) && own.ticks() - since <= 0
                ? new Value(FieldValues.of(theirs.get(name)), own.origin(), own.source(), own.ticks())
                : own);
        Instant limit = loop.now().minus(loop.since(since));
        if (measuredAt == null || !measuredAt.isAfter(limit)) {
            measuredAt = theirs.path(MEASURED_AT)
                    .stringValueOpt()
                    .flatMap(DeviceState::instantOf)
                    .orElse(measuredAt);
        }
    }

    private static Optional<Instant> instantOf(String text) {
        try {
            return Optional.of(Instant.parse(text));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** Drops the broadcast fields that the gateway no longer believes, as after a new key or profile. */
    boolean keepOnly(Set<String> broadcast) {
        Set<String> kept = new HashSet<>(broadcast);
        broadcast.forEach(name -> kept.add(fields.nameOf(Report.BROADCAST, name)));
        return values.entrySet()
                .removeIf(entry -> entry.getValue().origin().equals(Report.BROADCAST)
                        && entry.getValue().source() != Source.LAST_RUN
                        && !kept.contains(entry.getKey()));
    }

    Optional<Object> valueOf(String field) {
        return Optional.ofNullable(values.get(field)).map(Value::value);
    }

    /** Whether it has had news within this time. */
    boolean isNewerThan(Duration age) {
        return at != null && at.isAfter(loop.now().minus(age));
    }

    void forgetTimeOfMeasurement() {
        measuredAt = null;
    }

    /** Whether anything has been heard. */
    boolean isKnown() {
        return at != null;
    }

    byte[] toJson(Map<String, Object> events) {
        Map<String, @Nullable Object> flat = new LinkedHashMap<>();
        values.forEach((name, value) -> flat.put(name, value.value()));
        flat.putAll(events);
        if (measuredAt != null) {
            flat.put(MEASURED_AT, measuredAt);
        }
        if (rssi != null) {
            flat.put(RSSI, rssi);
        }
        flat.put(AT, at);
        return Json.write(flat);
    }
}
