package io.gattway.radio.bluez.client;

import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The release of bluetoothd. */
public record BluezVersion(int major, int minor) {

    /** No call gives the version, but it is in the device id that BlueZ gives itself, unless main.conf sets another. */
    private static final Pattern MODALIAS = Pattern.compile("usb:v1D6Bp0246d(\\p{XDigit}{2})(\\p{XDigit}{2})");

    public static Optional<BluezVersion> of(BusProperties adapter) {
        return adapter.text("Modalias")
                .map(MODALIAS::matcher)
                .filter(Matcher::matches)
                .map(id ->
                        new BluezVersion(HexFormat.fromHexDigits(id.group(1)), HexFormat.fromHexDigits(id.group(2))));
    }

    public boolean isAtLeast(BluezVersion other) {
        return major == other.major ? minor >= other.minor : major > other.major;
    }
}
