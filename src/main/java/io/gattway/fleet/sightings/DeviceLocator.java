package io.gattway.fleet.sightings;

import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceObservation;
import io.gattway.device.DeviceView;
import io.gattway.device.Hearer;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Reception;
import io.gattway.fleet.members.MemberList;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Which gateways know a device, and which of them speaks for it. Use it on the loop. */
public record DeviceLocator(
        MemberList members,
        DeviceObservation gateway,
        SightingTable table,
        Function<DeviceAddress, Optional<String>> owners) {

    /** The one with the link comes first, and then the one with the strongest signal. */
    private static final Comparator<Hearer> BEST_FIRST = Comparator.comparing((Hearer hearer) -> !hearer.linked())
            .thenComparing(Hearer::rssi, Comparator.nullsLast(Comparator.reverseOrder()))
            .thenComparing(Hearer::gateway);

    public List<Hearer> hearersOf(DeviceAddress device) {
        return receptionsOf(device).entrySet().stream()
                .map(each -> new Hearer(
                        each.getKey(), each.getValue().rssi(), each.getValue().linked()))
                .sorted(BEST_FIRST)
                .toList();
    }

    /** By gateway. */
    public Map<String, Reception> receptionsOf(DeviceAddress device) {
        Map<String, Reception> all = table.receptionsOf(device);
        gateway.receptionOf(device).ifPresent(own -> all.put(name(), own));
        return all;
    }

    public boolean isPairedElsewhere(DeviceAddress device) {
        return table.receptionsOf(device).values().stream().anyMatch(Reception::paired);
    }

    /** Those that any gateway has in range. */
    public Set<DeviceAddress> devices() {
        Set<DeviceAddress> all = new HashSet<>(table.devices());
        gateway.receptions().forEach(own -> all.add(own.address()));
        return all;
    }

    /** The gateway to ask about its link. */
    public String speakerOf(DeviceAddress device) {
        return owners.apply(device).orElseGet(() -> viewerOf(device));
    }

    /** The gateway that shows it: its owner if that knows it, or else this one if it hears it, or else the best hearer. */
    String viewerOf(DeviceAddress device) {
        List<Hearer> hearers = hearersOf(device);
        Optional<String> owner = owners.apply(device);
        Predicate<Hearer> isAsGood = hearer -> !hearers.get(0).linked()
                && (hearer.rssi() != null || hearers.get(0).rssi() == null);
        return Stream.of(
                        hearers.stream().filter(hearer -> owner.equals(Optional.of(hearer.gateway()))),
                        hearers.stream()
                                .filter(hearer -> hearer.gateway().equals(name()))
                                .filter(isAsGood),
                        hearers.stream())
                .flatMap(candidates -> candidates)
                .findFirst()
                .map(Hearer::gateway)
                .orElse(name());
    }

    boolean hasOthers() {
        return !members.online().isEmpty();
    }

    String name() {
        return members.name();
    }

    /** What the digests and the settings tell of a device, with this for its broadcast. */
    public DeviceView sketchOf(DeviceAddress device, Advertisement heard) {
        Collection<Reception> all = receptionsOf(device).values();
        DeviceConfig config = gateway.settingsOf(device);
        return new DeviceView(
                device,
                heard.name() != null
                        ? heard.name()
                        : gateway.find(device).map(ObservedDevice::name).orElse(null),
                config.settings().alias(),
                heard.rssi(),
                all.stream().anyMatch(Reception::linked) ? LinkState.CONNECTED : LinkState.DISCONNECTED,
                all.stream().anyMatch(Reception::paired),
                null,
                null,
                heard,
                null,
                null,
                config.keepsConnected(),
                config.settings().adapter(),
                config.watches());
    }
}
