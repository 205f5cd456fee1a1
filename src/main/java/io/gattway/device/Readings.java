package io.gattway.device;

import io.gattway.codec.Meaning;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** One device's latest numeric fields, if the user has selected it for metrics. */
final class Readings {

    /** A device chooses its fields, so this bounds the series that it can make. */
    private static final int MAX_FIELDS = 64;

    private record Key(String source, String field) {}

    private record Sample(double value, Instant at, long ticks) {}

    private final Device device;
    private final Loop loop;
    private final ReadingSettings settings;
    private Map<Key, Sample> samples = Map.of();

    Readings(Device device) {
        this.device = device;
        this.loop = device.context().loop();
        this.settings = device.context().settings().readings();
    }

    void record(String source, Meaning meaning) {
        Map<String, Object> fields = meaning.decoded();
        if (fields == null || !isSelected()) {
            return;
        }
        if (isEmpty()) {
            samples = new LinkedHashMap<>();
        }
        String withinDevice = source.replace(device.address().path() + "/", "");
        fields.forEach((field, value) -> {
            var key = new Key(withinDevice, field);
            Object number = value instanceof Boolean flag ? (flag ? 1 : 0) : value;
            if (number instanceof Number reading && (samples.containsKey(key) || samples.size() < MAX_FIELDS)) {
                samples.put(key, new Sample(reading.doubleValue(), loop.now(), loop.ticks()));
            }
        });
    }

    Stream<Reading> current() {
        dropStale();
        return samples.entrySet().stream()
                .map(entry -> new Reading(
                        device.address(),
                        device.keeper().settings().alias(),
                        entry.getKey().source(),
                        entry.getKey().field(),
                        entry.getValue().value(),
                        entry.getValue().at()));
    }

    boolean isEmpty() {
        dropStale();
        return samples.isEmpty();
    }

    private void dropStale() {
        if (!samples.isEmpty()) {
            samples.values().removeIf(sample -> loop.since(sample.ticks()).compareTo(settings.staleAfter()) > 0);
        }
    }

    private boolean isSelected() {
        return settings.devices().stream()
                .anyMatch(
                        name -> name.equalsIgnoreCase(device.keeper().settings().alias())
                                || DeviceAddress.tryParse(name)
                                        .filter(device.address()::equals)
                                        .isPresent());
    }
}
