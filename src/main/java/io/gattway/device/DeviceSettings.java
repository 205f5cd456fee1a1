package io.gattway.device;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a user has set for one device. A part that is absent has not been set.
 *
 * @param adapter the name or address of the only adapter to connect through
 * @param watch the attributes to keep subscribed or polled with no client present
 */
public record DeviceSettings(
        @Nullable String alias,
        @Nullable Boolean keepConnected,
        @Nullable String adapter,
        @Nullable List<Watch> watch) {

    public static final DeviceSettings NONE = new DeviceSettings(null, null, null, null);

    private static final Pattern ALIAS = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
    /** An address with a digit too few or too many is a typo, and must not name another device. */
    private static final Pattern NEARLY_AN_ADDRESS = Pattern.compile("\\p{XDigit}(?:[._-]?\\p{XDigit}){9,13}");

    private static final int MAX_WATCHES = 64;

    public DeviceSettings {
        if (alias != null && !couldBeAlias(alias)) {
            throw GattException.invalid(
                    "alias: " + Text.quote(alias)
                            + (ALIAS.matcher(alias).matches()
                                    ? " could be mistaken for an address."
                                    : " is not 1 to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit."));
        }
        if (watch != null && watch.size() > MAX_WATCHES) {
            throw GattException.invalid("watch: A device can have 64 at most.");
        }
        watch = watch == null ? null : watch.stream().distinct().toList();
    }

    /** Whether a name for a device is to be taken as an alias, and not as an address. */
    public static boolean couldBeAlias(String text) {
        return ALIAS.matcher(text).matches() && !NEARLY_AN_ADDRESS.matcher(text).matches();
    }
}
