package io.gattway.device.value;

import io.gattway.device.Reading;
import io.gattway.device.ReadingSettings;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One device's latest numeric fields, if the user has selected it for metrics. */
public final class Readings {

    /** A device chooses its fields, so this bounds the series that it can make. */
    private static final int MAX_FIELDS = 64;

    private record Key(String source, String field) {}

    private record Sample(double value, Instant at, long ticks) {}

    private final Loop loop;
    private final Duration staleAfter;
    private final Map<Key, Sample> samples = new LinkedHashMap<>();

    public Readings(Loop loop, Duration staleAfter) {
        this.loop = loop;
        this.staleAfter = staleAfter;
    }

    public static boolean isSelected(ReadingSettings settings, DeviceAddress address, @Nullable String alias) {
        return settings.devices().stream()
                .anyMatch(name -> name.equalsIgnoreCase(alias)
                        || DeviceAddress.tryParse(name).filter(address::equals).isPresent());
    }

    public void record(String source, Map<String, Object> fields) {
        dropStale();
        fields.forEach((field, value) -> {
            var key = new Key(source, field);
            Object number = value instanceof Boolean flag ? (flag ? 1 : 0) : value;
            if (number instanceof Number reading && (samples.containsKey(key) || samples.size() < MAX_FIELDS)) {
                samples.put(key, new Sample(reading.doubleValue(), loop.now(), loop.ticks()));
            }
        });
    }

    /** The device has said that it has no value for these now. */
    public void withdraw(String source, Set<String> fields) {
        fields.forEach(field -> samples.remove(new Key(source, field)));
    }

    public void withdrawAll(String source) {
        samples.keySet().removeIf(key -> key.source().equals(source));
    }

    public Stream<Reading> current(DeviceAddress address, @Nullable String alias) {
        dropStale();
        return samples.entrySet().stream()
                .map(entry -> new Reading(
                        address,
                        alias,
                        entry.getKey().source(),
                        entry.getKey().field(),
                        entry.getValue().value(),
                        entry.getValue().at()));
    }

    public boolean isEmpty() {
        dropStale();
        return samples.isEmpty();
    }

    private void dropStale() {
        samples.values().removeIf(sample -> loop.since(sample.ticks()).compareTo(staleAfter) > 0);
    }
}
