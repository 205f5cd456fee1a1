package io.gattway.cli.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.StandardNames.Kind;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.net.URLDecoder;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A characteristic or descriptor of a device, as a person names it. */
public record Target(DeviceReference device, AttributePath attribute) {

    public static final String DEVICE_OR_PATH_HELP =
            "An address, an alias or a name; or a full /api/v1 path, in place of both.";
    public static final String ATTRIBUTE_HELP =
            "[SERVICE/]CHARACTERISTIC[/DESCRIPTOR], such as 2a19, battery_level, 2a19:1 or 180f:1/2a19.";

    private static final Pattern FULL_PATH = Pattern.compile(AttributePath.DEVICES + "([^/]+)/(.+)");
    private static final Pattern ANY_FULL_PATH =
            Pattern.compile("(?:" + AttributePath.DEVICES + "|" + AttributePath.PERIPHERALS + ")[^/]+/(.+)");
    private static final Pattern LONG_FORM = Pattern.compile("/?(?:services|characteristics)/.*");
    private static final Pattern LONG_SEGMENT = Pattern.compile("\\G/?(service|characteristic|descriptor)s/([^/]+)");

    /** The attribute is absent where the first word is a full path. */
    public static Target parse(String first, @Nullable String attribute) {
        if (attribute == null) {
            return ofPath(first);
        }
        if (isFullPath(first)) {
            throw GattException.invalid(Text.quote(attribute) + " is one argument too many after a full path.");
        }
        DeviceReference device = DeviceReference.parse(first);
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

    /** What to type for the attribute at a canonical path, of a device or a peripheral. Any other path stays as it is. */
    public static String shorten(String path) {
        try {
            Matcher parts = ANY_FULL_PATH.matcher(path);
            return parts.matches() ? shorten(parseAttribute(decode(parts.group(1)))) : path;
        } catch (GattException e) {
            return path;
        }
    }

    public static String shorten(AttributePath attribute) {
        String brief = Stream.of(attribute.service(), attribute.characteristic(), attribute.descriptor())
                .filter(Objects::nonNull)
                .map(Object::toString)
                .collect(joining("/"));
        return parseAttribute(brief).equals(attribute) ? brief : attribute.toString();
    }

    private static Target ofPath(String path) {
        Matcher parts = FULL_PATH.matcher(path);
        if (!parts.matches()) {
            throw GattException.invalid("The attribute is missing. Give it after the device, such as 2a19.");
        }
        return new Target(DeviceReference.parse(decode(parts.group(1))), parseAttribute(decode(parts.group(2))));
    }

    public static AttributePath parseAttribute(String text) {
        AttributePath path = LONG_FORM.matcher(text).matches()
                ? parseLongForm(text.replaceFirst("/(?:value|notifications)$", ""))
                : parseShortForm(text);
        if (path.characteristic() == null) {
            throw GattException.invalid(Text.quote(text) + " is a service. Name one of its characteristics.");
        }
        return path;
    }

    private static AttributePath parseLongForm(String text) {
        return AttributePath.parse(LONG_SEGMENT.matcher(text).replaceAll(segment -> {
            Kind kind = Text.parseConstant(Kind.class, segment.group(1));
            return Matcher.quoteReplacement(
                    "/" + segment.group(1) + "s/" + StandardNames.resolve(segment.group(2), kind));
        }));
    }

    private static AttributePath parseShortForm(String text) {
        String[] parts = text.split("/", -1);
        return switch (parts.length) {
            case 1 -> pathOf(null, parts[0], null);
            case 2 -> isDescriptor(parts[1]) ? pathOf(null, parts[0], parts[1]) : pathOf(parts[0], parts[1], null);
            case 3 -> pathOf(parts[0], parts[1], parts[2]);
            default ->
                throw GattException.invalid(
                        Text.quote(text) + " is not an attribute. Write it as [SERVICE/]CHARACTERISTIC[/DESCRIPTOR].");
        };
    }

    private static AttributePath pathOf(@Nullable String service, String characteristic, @Nullable String descriptor) {
        return AttributePath.of(
                service == null ? null : StandardNames.resolve(service, Kind.SERVICE),
                StandardNames.resolve(characteristic, Kind.CHARACTERISTIC),
                descriptor == null ? null : StandardNames.resolve(descriptor, Kind.DESCRIPTOR));
    }

    public static boolean isDescriptor(String segment) {
        return StandardNames.isDescriptor(segment);
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw GattException.invalid(Text.quote(text) + " has a % that starts no escape.");
        }
    }
}
