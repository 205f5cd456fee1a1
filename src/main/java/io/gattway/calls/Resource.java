package io.gattway.calls;

import java.util.List;
import java.util.Map;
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
            Stream.concat(Stream.of("{device}/services/{service}"), valuesOf("{device}").stream())
                    .toList()),
    PERIPHERAL("/peripherals/", "{name}"),
    HOSTED_VALUE("/peripherals/", valuesOf("{name}"));

    public static final String PREFIX = "/api/v1";

    private static final String SELECTOR = "`UUID:rank`, `UUID@handle`, or a bare UUID that only one sibling has.";

    private static final List<Map.Entry<String, Parameter>> VARIABLES = List.of(
            variable(
                    "adapters",
                    Parameter.text("name", "The name or address of an adapter.")
                            .withId("adapterName")
                            .withExample("sim0")),
            variable(
                    "pairing-requests",
                    Parameter.text("id", "The id of a pairing request.").withId("requestId")),
            variable(
                    "devices",
                    Parameter.text(
                                    "device",
                                    "An address in any letter case, with `:`, `-`, `_` or no separator; or an alias.")
                            .withExample("C0:FF:EE:00:00:03")),
            variable(
                    "peripherals",
                    Parameter.text(
                                    "name",
                                    "1 to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit.")
                            .withId("peripheralName")
                            .withExample("lamp")),
            variable("services", Parameter.text("service", SELECTOR).withExample("fff0:0")),
            variable(
                    "characteristics",
                    Parameter.text("characteristic", SELECTOR).withExample("fff1:0")),
            variable("descriptors", Parameter.text("descriptor", SELECTOR).withExample("2901:0")),
            variable(
                    "channels",
                    Parameter.text("psm", "The channel's PSM: 1 to 255, in decimal or with 0x.")
                            .withExample("128")));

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

    /** Those of one of its patterns, in their order there. */
    public List<Parameter> variablesOf(String pattern) {
        return VARIABLES.stream()
                .filter(variable -> pattern.contains(variable.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** What the whole path of one starts with. */
    public String root() {
        return PREFIX + collection;
    }

    /** Whether it lies within a device or a peripheral. */
    public boolean isAttribute() {
        return patterns.get(0).contains("/services/");
    }

    private static Map.Entry<String, Parameter> variable(String collection, Parameter parameter) {
        return Map.entry("/%s/{%s}".formatted(collection, parameter.name()), parameter);
    }

    /** The long form and the short form. */
    private static List<String> characteristicsOf(String owner) {
        return List.of(
                owner + "/services/{service}/characteristics/{characteristic}",
                owner + "/characteristics/{characteristic}");
    }

    private static List<String> valuesOf(String owner) {
        return characteristicsOf(owner).stream()
                .flatMap(path -> Stream.of(path, path + "/descriptors/{descriptor}"))
                .toList();
    }
}
