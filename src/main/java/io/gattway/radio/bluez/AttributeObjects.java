package io.gattway.radio.bluez;

import io.gattway.gatt.Att;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.Declaration.OfCharacteristic;
import io.gattway.gatt.Declaration.OfDescriptor;
import io.gattway.gatt.Declaration.OfService;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The GATT objects that BlueZ exports for one device, and the signs that some are missing. */
final class AttributeObjects {

    /** Services that BlueZ's plug-ins may claim and hide: GAP, GATT, battery, HID, scan parameters and MIDI. */
    private static final Set<BleUuid> CLAIMED = Stream.of(
                    "1800", "1801", "180f", "1812", "1813", "03b80e5a-ede8-4b33-a751-6ce34ec4c700")
            .map(BleUuid::parse)
            .collect(Collectors.toUnmodifiableSet());
    /** A dual-mode device also lists its Classic profiles, which have numbers below those of GATT services. */
    private static final Pattern CLASSIC = Pattern.compile("(0\\p{XDigit}|1[0-7])\\p{XDigit}{2}");
    /** The room that a hidden GAP service may take before the first visible one. */
    private static final int FIRST_HANDLE_AT_MOST = 0x14;

    /** The handles of a service with one characteristic. A smaller hole hides nothing. */
    private static final int SMALLEST_SERVICE = 3;

    private record Exported(String path, Declaration declaration) {}

    private final NavigableMap<Integer, Exported> byHandle = new TreeMap<>();
    private int mtu = Att.MIN_MTU;

    int mtu() {
        return mtu;
    }

    boolean isEmpty() {
        return byHandle.isEmpty();
    }

    void add(String path, String type, BusProperties properties) {
        int handle = Names.handleOf(path);
        BleUuid uuid = BleUuid.parse(properties.text("UUID").orElse(""));
        Declaration declaration = switch (type) {
            case Names.SERVICE ->
                new OfService(handle, uuid, properties.flag("Primary").orElse(true), includesIn(properties));
            case Names.CHARACTERISTIC -> new OfCharacteristic(handle, uuid, propertiesIn(properties));
            default -> new OfDescriptor(handle, uuid);
        };
        byHandle.put(handle, new Exported(path, declaration));
        takeMtu(properties);
    }

    /** Includes and extended properties can arrive after their object. Returns whether the table changed. */
    boolean update(String path, BusProperties changes) {
        takeMtu(changes);
        Exported known = byHandle.get(Names.handleOf(path));
        Declaration before = known == null ? null : known.declaration();
        Declaration after = before;
        if (before instanceof OfService service && changes.has("Includes")) {
            after = new OfService(service.handle(), service.uuid(), service.primary(), includesIn(changes));
        } else if (before instanceof OfCharacteristic characteristic && changes.has("Flags")) {
            after = new OfCharacteristic(characteristic.handle(), characteristic.uuid(), propertiesIn(changes));
        }
        if (after == null || after.equals(before)) {
            return false;
        }
        byHandle.put(after.handle(), new Exported(path, after));
        return true;
    }

    void remove(String path) {
        byHandle.computeIfPresent(
                Names.handleOf(path), (handle, known) -> known.path().equals(path) ? null : known);
    }

    Optional<String> pathOf(int handle) {
        return Optional.ofNullable(byHandle.get(handle)).map(Exported::path);
    }

    List<Declaration> declarations() {
        return byHandle.values().stream().map(Exported::declaration).toList();
    }

    /** Whether there is anything, and every object follows its own parent. */
    boolean isWellFormed() {
        String previous = "";
        for (Exported object : byHandle.values()) {
            if (!(object.declaration() instanceof OfService) && !previous.startsWith(Names.parentOf(object.path()))) {
                return false;
            }
            previous = object.path();
        }
        return !isEmpty();
    }

    /** Whether a service that BlueZ itself lists for the device has no object. */
    boolean lacksAnyOf(List<BleUuid> listed) {
        Set<BleUuid> exported = declarations().stream()
                .filter(OfService.class::isInstance)
                .map(Declaration::uuid)
                .collect(Collectors.toSet());
        return listed.stream()
                .anyMatch(uuid -> !exported.contains(uuid)
                        && !CLAIMED.contains(uuid)
                        && !CLASSIC.matcher(uuid.toString()).matches());
    }

    /** Whether some handles are unaccounted for. Many devices leave room on purpose, so this is a hint only. */
    boolean hasHoles() {
        int next = FIRST_HANDLE_AT_MOST;
        for (Declaration declaration : declarations()) {
            if (declaration.handle() >= next + SMALLEST_SERVICE) {
                return true;
            }
            int size = declaration instanceof OfService service
                    ? 1 + service.includes().size()
                    : declaration instanceof OfCharacteristic ? 2 : 1;
            next = declaration.handle() + size;
        }
        return false;
    }

    private void takeMtu(BusProperties properties) {
        mtu = properties.number("MTU").filter(size -> size >= Att.MIN_MTU).orElse(mtu);
    }

    private static List<Integer> includesIn(BusProperties properties) {
        return properties.texts("Includes").stream().map(Names::handleOf).toList();
    }

    private static Set<Property> propertiesIn(BusProperties properties) {
        return properties.texts("Flags").stream()
                .flatMap(flag -> Text.findConstant(Property.class, flag).stream())
                .collect(Collectors.toSet());
    }
}
