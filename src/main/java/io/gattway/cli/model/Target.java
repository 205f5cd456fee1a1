package io.gattway.cli.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import java.net.URLDecoder;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A characteristic or descriptor of a device, as a person names it. */
public record Target(String device, AttributePath attribute) {

    public static final String DEVICE_HELP = "An address or an alias.";
    public static final String DEVICE_OR_PATH_HELP =
            "An address or an alias; or a full /api/v1 path, in place of both.";
    public static final String ATTRIBUTE_HELP =
            "[SERVICE/]CHARACTERISTIC[/DESCRIPTOR], such as 2a19, 2a19:1 or 180f:1/2a19.";

    private static final Pattern DEVICE = Pattern.compile("[A-Za-z0-9][A-Za-z0-9:._-]*");
    private static final Pattern FULL_PATH = Pattern.compile(AttributePath.DEVICES + "([^/]+)/(.+)");
    private static final Pattern LONG_FORM = Pattern.compile("/?(?:services|characteristics)/.*");

    /** The attribute is absent where the first word is a full path. */
    public static Target parse(String first, @Nullable String attribute) {
        if (attribute == null) {
            return ofPath(first);
        }
        if (isFullPath(first)) {
            throw GattException.invalid(Text.quote(attribute) + " is one argument too many after a full path.");
        }
        String device = parseDevice(first);
        if (!isFullPath(attribute)) {
            return new Target(device, parseAttribute(attribute));
        }
        Target target = ofPath(attribute);
        if (!target.device().equals(device)) {
            throw GattException.invalid(
                    "The path does not name the device %s. Give the path alone.".formatted(Text.quote(first)));
        }
        return target;
    }

    public static boolean isFullPath(String word) {
        return FULL_PATH.matcher(word).matches();
    }

    /** An address or an alias, or the device's own path. */
    public static String parseDevice(String word) {
        String name = word.startsWith(AttributePath.DEVICES) ? word.substring(AttributePath.DEVICES.length()) : word;
        if (!DEVICE.matcher(name).matches()) {
            throw GattException.invalid(
                    Text.quote(word) + " is not a device's address or alias. 'gattway scan' lists them.");
        }
        return DeviceAddress.tryParse(name).map(DeviceAddress::toString).orElse(name);
    }

    /** What to type for the attribute at a canonical path. Any other path stays as it is. */
    public static String shorten(String path) {
        try {
            AttributePath attribute = ofPath(path).attribute();
            String brief = Stream.of(attribute.service(), attribute.characteristic(), attribute.descriptor())
                    .filter(Objects::nonNull)
                    .map(Object::toString)
                    .collect(joining("/"));
            return parseAttribute(brief).equals(attribute) ? brief : attribute.toString();
        } catch (GattException e) {
            return path;
        }
    }

    /** The part after {@code /api/v1}. */
    public String route() {
        return "/devices/" + device + "/" + attribute;
    }

    private static Target ofPath(String path) {
        Matcher parts = FULL_PATH.matcher(path);
        if (!parts.matches()) {
            throw GattException.invalid("The attribute is missing. Give it after the device, such as 2a19.");
        }
        return new Target(parseDevice(decode(parts.group(1))), parseAttribute(decode(parts.group(2))));
    }

    private static AttributePath parseAttribute(String text) {
        AttributePath path = LONG_FORM.matcher(text).matches()
                ? AttributePath.parse(text.replaceFirst("/(?:value|notifications)$", ""))
                : parseShortForm(text);
        if (path.characteristic() == null) {
            throw GattException.invalid(Text.quote(text) + " is a service. Name one of its characteristics.");
        }
        return path;
    }

    private static AttributePath parseShortForm(String text) {
        String[] parts = text.split("/", -1);
        return switch (parts.length) {
            case 1 -> AttributePath.of(null, parts[0], null);
            case 2 ->
                isDescriptor(parts[1])
                        ? AttributePath.of(null, parts[0], parts[1])
                        : AttributePath.of(parts[0], parts[1], null);
            case 3 -> AttributePath.of(parts[0], parts[1], parts[2]);
            default ->
                throw GattException.invalid(
                        Text.quote(text) + " is not an attribute. Write it as [SERVICE/]CHARACTERISTIC[/DESCRIPTOR].");
        };
    }

    /** The Bluetooth SIG assigns 2900 to 29ff to descriptors. */
    public static boolean isDescriptor(String segment) {
        return Selector.parse(segment).uuid().toString().matches("29..");
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw GattException.invalid(Text.quote(text) + " has a % that starts no escape.");
        }
    }
}
