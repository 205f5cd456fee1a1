package io.gattway.events;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets one advertisement of each device through in each interval, and any other that has news. Whatever it has no room
 * to remember passes, so a shortage of memory costs the client bytes and never a report.
 */
final class Thinning {

    private static final long MAX_BYTES = 2 << 20;
    private static final int DEVICE_BYTES = 160;
    private static final int MAP_BYTES = 130;
    private static final int ENTRY_BYTES = 130;

    private final Duration interval;
    /** The devices whose interval is running, oldest first. */
    private final Map<DeviceAddress, Given> running = new LinkedHashMap<>();

    private long weight;

    Thinning(Duration interval) {
        this.interval = interval;
    }

    boolean passes(Payload payload, Instant at) {
        if (!(payload instanceof Payload.Advertised heard)) {
            return true;
        }
        expire(at);
        Given given = running.get(heard.device());
        if (given != null && !given.lacks(heard)) {
            return false;
        }
        if (given != null) {
            weight -= given.weight();
        } else {
            given = new Given(at);
            running.put(heard.device(), given);
        }
        given.add(heard);
        if (weight + given.weight() > MAX_BYTES) {
            running.remove(heard.device());
        } else {
            weight += given.weight();
        }
        return true;
    }

    long weight() {
        return weight;
    }

    void clear() {
        running.clear();
        weight = 0;
    }

    private void expire(Instant now) {
        for (Iterator<Given> oldest = running.values().iterator(); oldest.hasNext(); ) {
            Given given = oldest.next();
            // A clock that is set back must not silence the stream until it has caught up.
            if (Duration.between(given.since, now).abs().compareTo(interval) < 0) {
                return;
            }
            weight -= given.weight();
            oldest.remove();
        }
    }

    /** What the client has been given of one device in its interval. */
    private static final class Given {
        /** Keeps a service's UUID apart from a field of the same name. */
        private record ServiceData(String uuid) {}

        private final Instant since;
        private int parts;
        /** The latest value of each decoded field, and a mark for each service's data. */
        private @Nullable Map<Object, Object> named;

        Given(Instant since) {
            this.since = since;
        }

        /** Many devices send their parts in turns, and the first of each interval could always be the same one. */
        boolean lacks(Payload.Advertised heard) {
            Map<Object, Object> known = Objects.requireNonNullElse(named, Map.of());
            if ((partsOf(heard) & ~parts) != 0) {
                return true;
            }
            for (String uuid : heard.report().serviceData().keySet()) {
                if (!known.containsKey(new ServiceData(uuid))) {
                    return true;
                }
            }
            boolean differs = false;
            boolean isDiscrete = false;
            for (Map.Entry<String, Object> field : fieldsOf(heard).entrySet()) {
                if (!known.containsKey(field.getKey())) {
                    return true;
                }
                differs |= !Objects.equals(known.get(field.getKey()), field.getValue());
                isDiscrete |= !(field.getValue() instanceof Number || field.getValue() instanceof Collection);
            }
            // A second press of a button differs from the first only by its packet's number.
            return differs && isDiscrete;
        }

        void add(Payload.Advertised heard) {
            parts |= partsOf(heard);
            Map<String, Object> fields = fieldsOf(heard);
            if (fields.isEmpty() && heard.report().serviceData().isEmpty()) {
                return;
            }
            if (named == null) {
                named = new HashMap<>();
            }
            named.putAll(fields);
            for (String uuid : heard.report().serviceData().keySet()) {
                named.put(new ServiceData(uuid), true);
            }
        }

        long weight() {
            return DEVICE_BYTES + (named == null ? 0 : MAP_BYTES + (long) named.size() * ENTRY_BYTES);
        }

        private static Map<String, Object> fieldsOf(Payload.Advertised heard) {
            return Objects.requireNonNullElse(heard.meaning().decoded(), Map.of());
        }

        /** Company ids are not told apart, as some sensors put a reading in their place. */
        private static int partsOf(Payload.Advertised heard) {
            Advertisement report = heard.report();
            return (report.name() == null ? 0 : 1)
                    | (report.rssi() == null ? 0 : 2)
                    | (report.txPower() == null ? 0 : 4)
                    | (report.serviceUuids().isEmpty() ? 0 : 8)
                    | (report.manufacturerData().isEmpty() ? 0 : 16)
                    | (heard.meaning().decodeError() == null ? 0 : 32);
        }
    }
}
