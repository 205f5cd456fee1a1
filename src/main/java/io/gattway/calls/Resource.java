package io.gattway.calls;

import java.util.List;
import java.util.stream.Stream;

/** What a call can be about, with the URL paths under {@code /api/v1} that name one. */
public enum Resource {
    GATEWAY("", List.of("")),
    ADAPTER("/adapters/", "{name}"),
    PAIRING_REQUEST("/pairing-requests/", "{id}"),
    DEVICE("/devices/", "{device}"),
    CHARACTERISTIC("/devices/", characteristicsOf("{device}")),
    /** A characteristic or a descriptor. */
    VALUE("/devices/", valuesOf("{device}")),
    /** The same, or a service. */
    ATTRIBUTE(
            "/devices/",
            Stream.concat(valuesOf("{device}").stream(), Stream.of("{device}/services/{service}"))
                    .toList()),
    PERIPHERAL("/peripherals/", "{name}"),
    HOSTED_VALUE("/peripherals/", valuesOf("{name}"));

    public static final String PREFIX = "/api/v1";

    private final String collection;

    // Made with List.of and toList, which cannot be changed.
    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> patterns;

    Resource(String collection, String variable) {
        this(collection, List.of(variable));
    }

    Resource(String collection, List<String> tails) {
        this.collection = collection;
        this.patterns = tails.stream().map(collection::concat).toList();
    }

    public List<String> patterns() {
        return patterns;
    }

    /** What the whole path of one starts with. */
    public String root() {
        return PREFIX + collection;
    }

    /** Whether it lies within a device or a peripheral. */
    public boolean isAttribute() {
        return patterns.get(0).contains("/characteristics/");
    }

    /** The short form and the long form. */
    private static List<String> characteristicsOf(String owner) {
        return List.of(
                owner + "/characteristics/{characteristic}",
                owner + "/services/{service}/characteristics/{characteristic}");
    }

    private static List<String> valuesOf(String owner) {
        return characteristicsOf(owner).stream()
                .flatMap(path -> Stream.of(path, path + "/descriptors/{descriptor}"))
                .toList();
    }
}
