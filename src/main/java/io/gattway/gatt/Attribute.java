package io.gattway.gatt;

/** One instance of a service, characteristic or descriptor in a device's table. */
public sealed interface Attribute permits Service, Attribute.Valued {

    BleUuid uuid();

    /** The rank from 0, in handle order, among siblings with the same UUID. */
    int index();

    /** The ATT handle of the declaration. */
    int handle();

    /** The canonical URL path. */
    String path();

    /** An attribute that has a value to read or write. */
    sealed interface Valued extends Attribute permits Characteristic, Descriptor {}
}
