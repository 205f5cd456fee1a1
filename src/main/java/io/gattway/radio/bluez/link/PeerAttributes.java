package io.gattway.radio.bluez.link;

import io.gattway.gatt.Bytes;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.Optional;
import java.util.function.Supplier;

/** Takes the signals of one device's attributes: keeps its GATT objects current, and tells the link if one is open. */
public final class PeerAttributes {

    private final AttributeObjects objects = new AttributeObjects();
    private final Supplier<Optional<BluezLink>> link;

    public PeerAttributes(Supplier<Optional<BluezLink>> link) {
        this.link = link;
    }

    AttributeObjects objects() {
        return objects;
    }

    public boolean isEmpty() {
        return objects.isEmpty();
    }

    /** A discovery has been broken off, so BlueZ may have only part of the table. */
    public void markCutShort() {
        objects.setCutShort(true);
    }

    public void added(String path, String type, BusProperties properties) {
        objects.add(path, type, properties);
        link.get().ifPresent(BluezLink::objectAdded);
    }

    public void changed(String path, String type, BusProperties properties) {
        if (type.equals(BusNames.CHARACTERISTIC)) {
            properties.bytes("Value").ifPresent(value -> valueChanged(path, value));
        }
        if (objects.update(path, properties)) {
            link.get().ifPresent(BluezLink::reviewTable);
        }
    }

    public void valueChanged(String path, Bytes value) {
        link.get().ifPresent(open -> open.valueChanged(path, value));
    }

    public void removed(String path) {
        objects.remove(path);
        link.get().ifPresent(open -> open.objectRemoved(path));
    }
}
