package io.gattway.radio.bluez.link;

import io.gattway.gatt.Att;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.Declaration.OfCharacteristic;
import io.gattway.gatt.Declaration.OfDescriptor;
import io.gattway.gatt.Declaration.OfService;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The GATT objects that BlueZ exports for one device, and the signs that some are missing. */
final class AttributeObjects {

    /** The room that a hidden GAP service may take before the first visible one. */
    private static final int FIRST_HANDLE_AT_MOST = 0x14;

    /** The handles of a service with one characteristic. A smaller hole hides nothing. */
    private static final int SMALLEST_SERVICE = 3;

    private record Exported(String path, Declaration declaration) {}

    private record Hole(int first, int end) {
        boolean contains(int handle) {
            return handle >= first && handle < end;
        }
    }

    private final NavigableMap<Integer, Exported> byHandle = new TreeMap<>();
    private final Set<String> notifying = new HashSet<>();
    private boolean cutShort;
    private int mtu = Att.MIN_MTU;

    int mtu() {
        return mtu;
    }

    boolean isEmpty() {
        return byHandle.isEmpty();
    }

    void add(String path, String type, BusProperties properties) {
        int handle = BusNames.handleOf(path);
        BleUuid uuid = BleUuid.parse(properties.text("UUID").orElse(""));
        Declaration declaration = switch (type) {
            case BusNames.SERVICE ->
                new OfService(handle, uuid, properties.flag("Primary").orElse(true), includesIn(properties));
            case BusNames.CHARACTERISTIC -> new OfCharacteristic(handle, uuid, propertiesIn(properties));
            default -> new OfDescriptor(handle, uuid);
        };
        byHandle.put(handle, new Exported(path, declaration));
        takeState(path, properties);
    }

    /** Includes and extended properties can arrive after their object. Returns whether the table changed. */
    boolean update(String path, BusProperties changes) {
        takeState(path, changes);
        Exported known = byHandle.get(BusNames.handleOf(path));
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
        notifying.remove(path);
        byHandle.computeIfPresent(
                BusNames.handleOf(path), (handle, known) -> known.path().equals(path) ? null : known);
    }

    Optional<String> pathOf(int handle) {
        return Optional.ofNullable(byHandle.get(handle)).map(Exported::path);
    }

    Optional<String> anyCharacteristic() {
        return byHandle.values().stream()
                .filter(object -> object.declaration() instanceof OfCharacteristic)
                .map(Exported::path)
                .findFirst();
    }

    /** The service that the attribute with this handle is part of. */
    Optional<BleUuid> serviceAround(int handle) {
        return byHandle.headMap(handle, true).descendingMap().values().stream()
                .map(Exported::declaration)
                .filter(OfService.class::isInstance)
                .map(Declaration::uuid)
                .findFirst();
    }

    /** Whether any program is subscribed to a characteristic other than these. */
    boolean isNotifyingBeyond(Set<String> paths) {
        return !paths.containsAll(notifying);
    }

    List<Declaration> declarations() {
        return byHandle.values().stream().map(Exported::declaration).toList();
    }

    /** Whether there is anything, and every object follows its own parent. */
    boolean isWellFormed() {
        String previous = "";
        for (Exported object : byHandle.values()) {
            if (!(object.declaration() instanceof OfService)
                    && !previous.startsWith(BusNames.parentOf(object.path()))) {
                return false;
            }
            previous = object.path();
        }
        return !isEmpty();
    }

    /** Whether a discovery has been broken off since the last whole table. BlueZ may keep what it had by then. */
    boolean wasCutShort() {
        return cutShort;
    }

    void setCutShort(boolean broken) {
        cutShort = broken;
    }

    /** Whether a service of the earlier table has no successor, or one of its attributes has left a hole. */
    boolean hasLostPartOf(List<Declaration> earlier) {
        List<BleUuid> left = new ArrayList<>(servicesIn(declarations()));
        List<Hole> holes = holes();
        return !servicesIn(earlier).stream().allMatch(left::remove)
                || earlier.stream().anyMatch(gone -> holes.stream().anyMatch(hole -> hole.contains(gone.handle())));
    }

    /** Many devices leave room on purpose, so this counts only beside other evidence. */
    boolean hasHoles() {
        return !holes().isEmpty();
    }

    private List<Hole> holes() {
        List<Hole> holes = new ArrayList<>();
        int next = 1;
        for (Declaration declaration : declarations()) {
            int expectedBy = next == 1 ? FIRST_HANDLE_AT_MOST : next;
            if (declaration.handle() >= expectedBy + SMALLEST_SERVICE) {
                holes.add(new Hole(next, declaration.handle()));
            }
            int size = declaration instanceof OfService service
                    ? 1 + service.includes().size()
                    : declaration instanceof OfCharacteristic ? 2 : 1;
            next = declaration.handle() + size;
        }
        return holes;
    }

    private static List<BleUuid> servicesIn(List<Declaration> declarations) {
        return declarations.stream()
                .filter(OfService.class::isInstance)
                .map(Declaration::uuid)
                .toList();
    }

    void takeMtu(BusProperties properties) {
        mtu = properties.number("MTU").filter(size -> size >= Att.MIN_MTU).orElse(mtu);
    }

    private void takeState(String path, BusProperties properties) {
        takeMtu(properties);
        properties.flag("Notifying").ifPresent(on -> {
            if (on) {
                notifying.add(path);
            } else {
                notifying.remove(path);
            }
        });
    }

    private static List<Integer> includesIn(BusProperties properties) {
        return properties.texts("Includes").stream().map(BusNames::handleOf).toList();
    }

    private static Set<Property> propertiesIn(BusProperties properties) {
        return properties.texts("Flags").stream()
                .flatMap(flag -> Text.findConstant(Property.class, flag).stream())
                .collect(Collectors.toSet());
    }
}
