package io.gattway.gatt;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The way to an attribute within a device, as a caller spelt it.
 *
 * @param service absent in the short form, where all the device's characteristics are siblings
 * @param characteristic absent when the path names a service
 */
public record AttributePath(
        @Nullable Selector service,
        @Nullable Selector characteristic,
        @Nullable Selector descriptor) {

    /** What every device's URL path starts with. */
    public static final String DEVICES = "/api/v1/devices/";

    /** The same for the peripherals that the gateway hosts. */
    public static final String PERIPHERALS = "/api/v1/peripherals/";

    private static final Pattern SHAPE =
            Pattern.compile("(?:/services/([^/]+))?(?:/characteristics/([^/]+)(?:/descriptors/([^/]+))?)?");

    public AttributePath {
        if (characteristic == null && (service == null || descriptor != null)) {
            throw new IllegalArgumentException("A path names a service, a characteristic or a descriptor");
        }
    }

    /** Reads the part after the device, such as {@code services/180d/characteristics/2a37}. */
    public static AttributePath parse(String text) {
        Matcher parts = SHAPE.matcher(text.startsWith("/") ? text : "/" + text);
        if (!parts.matches()) {
            throw GattException.invalid(Text.quote(text) + " is not an attribute path. Write it like "
                    + "services/180d:0/characteristics/2a37:0, with no /value at the end.");
        }
        return of(parts.group(1), parts.group(2), parts.group(3));
    }

    public static AttributePath of(
            @Nullable String service, @Nullable String characteristic, @Nullable String descriptor) {
        return new AttributePath(selector(service), selector(characteristic), selector(descriptor));
    }

    private static @Nullable Selector selector(@Nullable String segment) {
        return segment == null ? null : Selector.parse(segment);
    }

    @Override
    public String toString() {
        return ((service == null ? "" : "/services/" + service)
                        + (characteristic == null ? "" : "/characteristics/" + characteristic)
                        + (descriptor == null ? "" : "/descriptors/" + descriptor))
                .substring(1);
    }
}
