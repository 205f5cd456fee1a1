package io.gattway.radio;

import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;

/** The failures that every kind of link shares. */
public final class LinkFailures {

    private LinkFailures() {}

    public static GattException lost(Outcome outcome) {
        return lost(outcome, LinkLoss.UNTOLD);
    }

    public static GattException lost(Outcome outcome, LinkLoss loss) {
        return ErrorCode.LINK_LOST
                .because("The link to the device was lost. " + loss.explanation())
                .with(outcome)
                .asTransient();
    }

    public static GattException unanswered() {
        return ErrorCode.TIMEOUT
                .because("The device did not answer within the 30 s that Bluetooth allows, which ends the link.")
                .with(Outcome.UNKNOWN)
                .asTransient();
    }

    public static GattException pairingFailed(String cause) {
        return ErrorCode.PAIRING_FAILED.because(
                "Pairing failed: %s. Check the passkey, and that the device is in pairing mode.".formatted(cause));
    }

    public static GattException insistsOnPairing() {
        return ErrorCode.PAIRING_REQUIRED.because(
                "The device asks to pair as soon as it is connected. Pair with it first.");
    }

    public static GattException tableChanged() {
        return ErrorCode.LAYOUT_CHANGED
                .because("The device changed its attribute table during the call. Fetch its /services again.")
                .with(Outcome.NOT_SENT)
                .asTransient();
    }

    /** BlueZ looks at the properties itself, and has no call that skips that. */
    public static GattException cannotNotify(Characteristic characteristic) {
        return ErrorCode.OPERATION_NOT_SUPPORTED
                .because(
                        "BlueZ refuses to subscribe to %s, even with force, as its properties have neither notify nor indicate. Poll it instead."
                                .formatted(characteristic.path()))
                .with("properties", characteristic.properties())
                .with(Outcome.NOT_SENT);
    }
}
