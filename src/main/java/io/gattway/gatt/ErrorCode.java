package io.gattway.gatt;

import java.util.Map;

/** The stable codes by which clients tell failures apart. */
public enum ErrorCode {
    INVALID_REQUEST,
    UNAUTHENTICATED,
    FORBIDDEN,
    NOT_FOUND,
    METHOD_NOT_ALLOWED,
    DEVICE_NOT_FOUND,
    ATTRIBUTE_NOT_FOUND,
    ADAPTER_NOT_FOUND,
    OPERATION_NOT_SUPPORTED,
    AMBIGUOUS_ATTRIBUTE,
    PAIRING_REQUIRED,
    PAIRING_FAILED,
    SETTINGS_CONFLICT,
    LAYOUT_CHANGED,
    VALUE_TOO_LONG,
    QUEUE_FULL,
    LIMIT_REACHED,
    INTERNAL_ERROR,
    ATT_ERROR,
    LINK_LOST,
    ADAPTER_UNAVAILABLE,
    DEVICE_UNREACHABLE,
    TIMEOUT,
    STORAGE_FAILED,
    ISSUER_UNAVAILABLE,
    SETUP_FAILED,
    FLEET_UNAVAILABLE,
    DEVICE_BUSY,
    UPDATE_FAILED,
    CANCELLED;

    public GattException because(String detail) {
        return new GattException(this, detail, Map.of(), false, null);
    }
}
