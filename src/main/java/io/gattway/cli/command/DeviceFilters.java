package io.gattway.cli.command;

import io.gattway.cli.client.ApiRequest;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose among devices. The gateway checks their values. */
public final class DeviceFilters {

    @Option(names = "--name", paramLabel = "TEXT", description = "Only with this in the name or alias.")
    @Nullable
    String name;

    @Option(names = "--service", paramLabel = "UUID", description = "Only those that advertise this service.")
    @Nullable
    String service;

    @Option(names = "--manufacturer", paramLabel = "ID", description = "Only with this company id, such as 004c.")
    @Nullable
    String manufacturer;

    @Option(names = "--min-rssi", paramLabel = "DBM", description = "Only this loud or louder, such as -70.")
    @Nullable
    String minRssi;

    @Option(names = "--paired", description = "Only those that are paired.")
    @Nullable
    Boolean paired;

    public boolean isEmpty() {
        return Stream.<@Nullable Object>of(name, service, manufacturer, minRssi, paired)
                .allMatch(Objects::isNull);
    }

    public ApiRequest applyTo(ApiRequest call) {
        return call.with("name", name)
                .with("service", service)
                .with("manufacturer", manufacturer)
                .with("minRssi", minRssi)
                .with("paired", paired);
    }
}
