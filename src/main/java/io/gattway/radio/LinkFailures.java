package io.gattway.radio;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;

/** The failures that every kind of link shares. */
public final class LinkFailures {

    private LinkFailures() {}

    public static GattException lost(Outcome outcome) {
        return ErrorCode.LINK_LOST
                .because("The link to the device was lost. Check its range and battery.")
                .with(outcome)
                .asTransient();
    }

    public static GattException tableChanged() {
        return ErrorCode.LAYOUT_CHANGED
                .because("The device changed its attribute table during the call. Fetch its /services again.")
                .with(Outcome.NOT_SENT)
                .asTransient();
    }
}
