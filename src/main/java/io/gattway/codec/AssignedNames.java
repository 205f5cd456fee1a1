package io.gattway.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gattway.codec.standard.Beacons;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names of assigned UUIDs and of the common company ids. */
public final class AssignedNames {

    private static final Map<String, String> ATTRIBUTES = load("attributes.tsv");
    private static final Map<String, String> COMPANIES = load("companies.tsv");

    private AssignedNames() {}

    static Optional<String> of(BleUuid uuid) {
        return Optional.ofNullable(ATTRIBUTES.get(uuid.toString()));
    }

    /** The first company with a known name whose data is in the report. */
    public static @Nullable String companyIn(Advertisement report) {
        return companyIn(report, report.manufacturerData().size() > 1);
    }

    /** Anyone may send an iBeacon frame, so where more is known of a device, that frame does not make it Apple's. */
    public static @Nullable String companyIn(Advertisement report, boolean isMoreThanABeacon) {
        if (report.manufacturerData().isEmpty()) {
            return null;
        }
        // The map would keep a view of its keys for as long as the device is in range.
        return report.manufacturerData().entrySet().stream()
                .filter(entry -> !isMoreThanABeacon || !Beacons.isIBeacon(entry.getKey(), entry.getValue()))
                .map(entry -> COMPANIES.get(entry.getKey()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static Map<String, String> load(String file) {
        try (InputStream table = requireNonNull(AssignedNames.class.getResourceAsStream("/names/" + file))) {
            return new String(table.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t", 2))
                    .collect(Collectors.toUnmodifiableMap(row -> row[0], row -> row[1]));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
