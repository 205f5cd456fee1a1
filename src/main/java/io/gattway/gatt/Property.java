package io.gattway.gatt;

/** What a characteristic declares that it can do. */
public enum Property {
    BROADCAST,
    READ,
    WRITE_WITHOUT_RESPONSE,
    WRITE,
    NOTIFY,
    INDICATE,
    AUTHENTICATED_SIGNED_WRITES,
    EXTENDED_PROPERTIES,
    RELIABLE_WRITE,
    WRITABLE_AUXILIARIES
}
