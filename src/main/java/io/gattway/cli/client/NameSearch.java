package io.gattway.cli.client;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.KnownDevice;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds the one device that has a name, among those that the gateway knows and the token may use. */
public record NameSearch(ApiClient api) {

    /** A gateway scans only when asked, so it may not have heard the device yet. */
    private static final Duration SCAN = ofSeconds(3);

    /** Long enough to hear a namesake that advertises only every 5 s. */
    private static final Duration THOROUGH_SCAN = ofSeconds(6);

    /** Empty if no such device is known. A name that several have, in any letter case, is a failure. */
    Optional<KnownDevice> amongKnown(String name) {
        return theOnly(name, list(ApiRequest.get("/devices").with("name", name)));
    }

    /** The same, with a scan if need be. */
    public Optional<KnownDevice> inRange(String name) {
        return amongKnown(name).or(() -> afterScan(name, SCAN));
    }

    /** For a change, which must not reach a stranger: the letter case must match, and namesakes get time to be heard. */
    public Optional<KnownDevice> toChange(String name, Consumer<Duration> beforeScan) {
        Optional<KnownDevice> known = amongKnown(name).map(device -> speltAs(name, device));
        return known.filter(KnownDevice::isConnected).or(() -> {
            beforeScan.accept(THOROUGH_SCAN);
            return afterScan(name, THOROUGH_SCAN).map(device -> speltAs(name, device));
        });
    }

    private static KnownDevice speltAs(String name, KnownDevice device) {
        if (!device.name().equals(name)) {
            throw Failure.deviceNotFound(
                    "No device has the name %s, and a change needs the exact letter case. If you mean %s, write that, or %s."
                            .formatted(Text.quote(name), Text.quote(device.name()), device.address()));
        }
        return device;
    }

    private Optional<KnownDevice> afterScan(String name, Duration scan) {
        return theOnly(name, list(ApiRequest.get("/devices").with("name", name).lasting("scan", scan)));
    }

    private Optional<KnownDevice> theOnly(String name, List<KnownDevice> filtered) {
        boolean inFleet = filtered.stream().anyMatch(device -> device.isNamed(name) && device.isInFleet());
        List<KnownDevice> namesakes = (inFleet ? wholeFleet(name) : filtered)
                .stream().filter(device -> device.isNamed(name)).toList();
        if (namesakes.size() > 1) {
            throw Failure.of(
                            ExitCode.USAGE,
                            "ambiguous-device",
                            "%d devices have the name %s. Give the address of one."
                                    .formatted(namesakes.size(), Text.quote(name)))
                    .with(
                            "devices",
                            JsonTrees.array()
                                    .addAll(namesakes.stream()
                                            .map(KnownDevice::json)
                                            .toList()));
        }
        return namesakes.stream().findFirst();
    }

    /** A gateway that does not answer leaves its devices with no names, and a filter would hide that. */
    private List<KnownDevice> wholeFleet(String name) {
        List<KnownDevice> all = list(ApiRequest.get("/devices"));
        for (KnownDevice device : all) {
            if (device.mayHaveAnyName()) {
                throw device.unanswered("that device may have the name " + Text.quote(name) + " too");
            }
        }
        return all;
    }

    private List<KnownDevice> list(ApiRequest call) {
        return api.send(call).valueStream().map(KnownDevice::new).toList();
    }
}
