package io.gattway.calls;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/**
 * What a call's path names.
 *
 * @param root what the path starts with: that of devices, hosted peripherals or adapters
 * @param attribute absent for the whole device
 */
public record Target(String root, String name, @Nullable AttributePath attribute) {

    public static final Target GATEWAY = new Target(Resource.PREFIX, "", null);

    public static Target parse(String path) {
        return parse(AttributePath.DEVICES, path);
    }

    public static Target parse(String root, String path) {
        String plain = decode(path);
        if (!plain.startsWith(root)) {
            throw GattException.invalid(Text.quote(path) + " does not start with " + root + ".");
        }
        String[] parts = plain.substring(root.length()).split("/", 2);
        return new Target(root, parts[0], parts.length == 1 ? null : AttributePath.parse(parts[1]));
    }

    public static String decode(String path) {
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

    public void requireNoAttribute() {
        if (attribute != null) {
            throw GattException.invalid(
                    root.equals(AttributePath.DEVICES)
                            ? "path must name a device, such as " + root + "AA:BB:CC:DD:EE:FF."
                            : "path must end with a name after " + root + ".");
        }
    }

    @Override
    public String toString() {
        return root + Text.shorten(name) + (attribute == null ? "" : "/" + attribute);
    }
}
