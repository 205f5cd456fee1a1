package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;

/** What a pairing needs from a person. */
@Schema(name = "PromptKind")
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
