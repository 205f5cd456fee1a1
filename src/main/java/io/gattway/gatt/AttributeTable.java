package io.gattway.gatt;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A device's complete services, characteristics and descriptors, numbered in handle order. */
public final class AttributeTable {

    private final List<Service> services;
    private final List<Characteristic> characteristics;
    private final NavigableMap<Integer, Attribute> byHandle = new TreeMap<>();
    private final List<Declaration> declarations;
    private final String layout;

    private AttributeTable(List<Declaration> declarations, List<Service> services) {
        this.declarations = declarations;
        this.services = services;
        this.characteristics = services.stream()
                .flatMap(service -> service.characteristics().stream())
                .toList();
        services.forEach(service -> byHandle.put(service.handle(), service));
        for (Characteristic characteristic : characteristics) {
            byHandle.put(characteristic.handle(), characteristic);
            characteristic.descriptors().forEach(descriptor -> byHandle.put(descriptor.handle(), descriptor));
        }
        this.layout = fingerprint(declarations);
    }

    /** Numbers the declarations, which may come in any order. Each belongs to the nearest parent before it. */
    public static AttributeTable of(DeviceAddress device, Collection<Declaration> declarations) {
        return under(device.path(), declarations);
    }

    /** The same for a table whose paths start with {@code root}. */
    public static AttributeTable under(String root, Collection<Declaration> declarations) {
        List<Declaration> ordered = declarations.stream()
                .sorted(Comparator.comparingInt(Declaration::handle))
                .toList();
        return new AttributeTable(ordered, Numbering.services(root, ordered));
    }

    public List<Service> services() {
        return services;
    }

    /** Those of all services. */
    public List<Characteristic> characteristics() {
        return characteristics;
    }

    /** The one that has this canonical path, as events and values give it. */
    public Optional<Characteristic> characteristicAt(String path) {
        return characteristics.stream().filter(each -> each.path().equals(path)).findFirst();
    }

    public List<Declaration> declarations() {
        return declarations;
    }

    /** A fingerprint that changes with any UUID, handle, property or include. */
    public String layout() {
        return layout;
    }

    public Attribute resolve(AttributePath path) {
        Selector wanted = path.characteristic();
        if (wanted == null) {
            return requireNonNull(path.service()).pick(services, "service");
        }
        List<Characteristic> siblings = path.service() == null
                ? characteristics
                : path.service().pick(services, "service").characteristics();
        Characteristic characteristic = wanted.pick(siblings, "characteristic");
        return path.descriptor() == null
                ? characteristic
                : path.descriptor().pick(characteristic.descriptors(), "descriptor");
    }

    public Attribute.Valued resolveValued(AttributePath path) {
        if (resolve(path) instanceof Attribute.Valued valued) {
            return valued;
        }
        throw GattException.invalid(path + " is a service, which has no value. Name a characteristic or descriptor.");
    }

    public Characteristic resolveCharacteristic(AttributePath path) {
        if (resolve(path) instanceof Characteristic characteristic) {
            return characteristic;
        }
        throw GattException.invalid(path + " is not a characteristic.");
    }

    public Optional<Attribute> at(int handle) {
        return Optional.ofNullable(byHandle.get(handle));
    }

    public boolean contains(Attribute attribute) {
        return attribute.equals(byHandle.get(attribute.handle()));
    }

    public Service serviceOf(Characteristic characteristic) {
        return services.stream()
                .filter(service -> service.characteristics().contains(characteristic))
                .findFirst()
                .orElseThrow();
    }

    /** Whether another characteristic of the device has the same UUID. */
    public boolean hasTwin(Characteristic characteristic) {
        return characteristics.stream()
                        .filter(other -> other.uuid().equals(characteristic.uuid()))
                        .count()
                > 1;
    }

    /** Fails unless the table is still the one that the caller knows. */
    public void requireLayout(@Nullable String expected) {
        if (expected != null && !expected.equals(layout)) {
            throw ErrorCode.LAYOUT_CHANGED
                    .because(
                            "The device's attribute table has changed. Fetch its /services again and check your paths.")
                    .with("layout", layout);
        }
    }

    private static String fingerprint(List<Declaration> declarations) {
        String lines = declarations.stream()
                .map(declaration -> declaration.format() + "\n")
                .collect(Collectors.joining());
        return Bytes.ofText(lines).sha256().slice(0, 8).toString();
    }
}
