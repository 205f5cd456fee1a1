package io.gattway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/**
 * What a full URL path in a JSON body names.
 *
 * @param root what the path starts with: that of devices, or of hosted peripherals
 * @param attribute absent for the device itself
 */
record Target(String root, String device, @Nullable AttributePath attribute) {

    static Target parse(String path) {
        return parse(AttributePath.DEVICES, path);
    }

    static Target parse(String root, String path) {
        String plain = decode(path);
        if (!plain.startsWith(root)) {
            throw GattException.invalid(Text.quote(path) + " does not start with " + root + ".");
        }
        String[] parts = plain.substring(root.length()).split("/", 2);
        return new Target(root, parts[0], parts.length == 1 ? null : AttributePath.parse(parts[1]));
    }

    static String decode(String path) {
        try {
            return UriUtils.decode(path, UTF_8);
        } catch (IllegalArgumentException e) {
            throw GattException.invalid(Text.quote(path) + " has a % that starts no escape.");
        }
    }

    AttributePath requireAttribute() {
        if (attribute == null) {
            throw GattException.invalid("path must name a characteristic or a descriptor.");
        }
        return attribute;
    }

    String requireDeviceOnly() {
        if (attribute != null) {
            throw GattException.invalid(
                    "path must name a device, such as " + AttributePath.DEVICES + "AA:BB:CC:DD:EE:FF.");
        }
        return device;
    }

    @Override
    public String toString() {
        return root + Text.shorten(device) + (attribute == null ? "" : "/" + attribute);
    }
}
