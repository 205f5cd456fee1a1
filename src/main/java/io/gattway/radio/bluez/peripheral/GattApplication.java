package io.gattway.radio.bluez.peripheral;

import static java.util.Objects.requireNonNull;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.Property;
import io.gattway.gatt.Service;
import io.gattway.gatt.Text;
import io.gattway.radio.Offer;
import io.gattway.radio.bluez.dbus.BusNames;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;

/** An offer as the tree of D-Bus objects that BlueZ reads when it is registered. */
final class GattApplication {

    private final String root;
    private final Offer offer;
    private final int firstHandle;
    private final Map<String, Attribute> byPath = new HashMap<>();
    private final Map<String, String> objectPaths = new HashMap<>();

    GattApplication(String root, Offer offer, int firstHandle) {
        this.root = root;
        this.offer = offer;
        this.firstHandle = firstHandle;
        for (Service service : offer.table().services()) {
            String servicePath = place(service, root + "/service");
            for (Characteristic characteristic : service.characteristics()) {
                String characteristicPath = place(characteristic, servicePath + "/char");
                descriptorsOf(characteristic).forEach(descriptor -> place(descriptor, characteristicPath + "/desc"));
            }
        }
    }

    private String place(Attribute attribute, String prefix) {
        String path = prefix + HexFormat.of().toHexDigits(attribute.handle(), 4);
        byPath.put(path, attribute);
        objectPaths.put(attribute.path(), path);
        return path;
    }

    String root() {
        return root;
    }

    boolean isEmpty() {
        return byPath.isEmpty();
    }

    int firstHandle() {
        return firstHandle;
    }

    /** The handle after its last. */
    int endHandle() {
        return firstHandle + handlesFor(offer);
    }

    Optional<Attribute> at(String path) {
        return Optional.ofNullable(byPath.get(path));
    }

    String pathOf(Attribute attribute) {
        return objectAt(attribute.path()).getPath();
    }

    static int handlesFor(Offer offer) {
        return offer.table().services().stream()
                .mapToInt(GattApplication::handlesFor)
                .sum();
    }

    private static int handlesFor(Service service) {
        int handles = 1 + service.includes().size();
        for (Characteristic characteristic : service.characteristics()) {
            boolean extended =
                    characteristic.has(Property.RELIABLE_WRITE) || characteristic.has(Property.WRITABLE_AUXILIARIES);
            handles += 2
                    + (characteristic.canNotify() ? 1 : 0)
                    + (extended ? 1 : 0)
                    + descriptorsOf(characteristic).size();
        }
        return handles;
    }

    /**
     * The answer to GetManagedObjects. BlueZ adds objects in this order, which ranks twin characteristics, and
     * needs an included service first. So services are ranked by the handles that they ask for.
     */
    Map<DBusPath, Map<String, Map<String, Variant<?>>>> objects() {
        Map<String, Integer> handles = new HashMap<>();
        int next = firstHandle;
        for (Service service : offer.table().services()) {
            handles.put(service.path(), next);
            next += handlesFor(service);
        }
        Map<DBusPath, Map<String, Map<String, Variant<?>>>> objects = new LinkedHashMap<>();
        for (Service service : offer.includedFirst()) {
            objects.put(
                    objectAt(service.path()),
                    Map.of(BusNames.SERVICE, describe(service, requireNonNull(handles.get(service.path())))));
            for (Characteristic characteristic : service.characteristics()) {
                objects.put(
                        objectAt(characteristic.path()),
                        Map.of(
                                BusNames.CHARACTERISTIC,
                                describe(characteristic, "Service", service, flagsOf(characteristic))));
                for (Descriptor descriptor : descriptorsOf(characteristic)) {
                    List<String> flags = isEncrypted(descriptor)
                            ? List.of("encrypt-read", "encrypt-write")
                            : List.of("read", "write");
                    objects.put(
                            objectAt(descriptor.path()),
                            Map.of(BusNames.DESCRIPTOR, describe(descriptor, "Characteristic", characteristic, flags)));
                }
            }
        }
        return objects;
    }

    private Map<String, Variant<?>> describe(Service service, int handle) {
        return Map.of(
                "UUID", new Variant<>(service.uuid().full().toString()),
                "Primary", new Variant<>(service.primary()),
                "Handle", new Variant<>(new UInt16(handle)),
                "Includes",
                        new Variant<>(
                                service.includes().stream().map(this::objectAt).toList(), "ao"));
    }

    private Map<String, Variant<?>> describe(
            Attribute attribute, String parentKind, Attribute parent, List<String> flags) {
        return Map.of(
                "UUID",
                new Variant<>(attribute.uuid().full().toString()),
                parentKind,
                new Variant<>(objectAt(parent.path())),
                "Flags",
                new Variant<>(flags, "as"));
    }

    private List<String> flagsOf(Characteristic characteristic) {
        Stream<String> guards = characteristic.properties().stream()
                .filter(property -> isEncrypted(characteristic))
                .flatMap(property -> switch (property) {
                    case READ -> Stream.of("encrypt-read");
                    case WRITE, WRITE_WITHOUT_RESPONSE, RELIABLE_WRITE, AUTHENTICATED_SIGNED_WRITES ->
                        Stream.of("encrypt-write");
                    case NOTIFY -> Stream.of("encrypt-notify");
                    case INDICATE -> Stream.of("encrypt-indicate");
                    case BROADCAST, EXTENDED_PROPERTIES, WRITABLE_AUXILIARIES -> Stream.empty();
                });
        return Stream.concat(characteristic.properties().stream().map(Text::of), guards)
                .distinct()
                .toList();
    }

    private boolean isEncrypted(Attribute attribute) {
        return offer.encrypted().contains(attribute.handle());
    }

    private DBusPath objectAt(String urlPath) {
        return new DBusPath(requireNonNull(objectPaths.get(urlPath)));
    }

    private static List<Descriptor> descriptorsOf(Characteristic characteristic) {
        return characteristic.descriptors().stream()
                .filter(descriptor -> !Offer.isKeptByStack(descriptor))
                .toList();
    }
}
