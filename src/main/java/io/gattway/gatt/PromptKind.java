package io.gattway.gatt;

/** What a pairing needs from a person. */
public enum PromptKind {
    /** Just Works: a yes or no. */
    CONSENT,
    /** Numeric comparison: whether the device shows the same passkey. */
    CONFIRM_PASSKEY,
    /** The passkey that the device shows, or that is printed on it. */
    ENTER_PASSKEY,
    /** Nothing here: the passkey is to be typed on the device. */
    DISPLAY_PASSKEY
}
