package io.gattway.calls;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The root of the API. */
@Schema(name = "ApiIndex")
public record Index(
        @Schema(description = "The gateway's release.") String version,

        @Schema(
                description =
                        "The top routes, the API's descriptions and the pages, by name. Each is a path on this host, with the prefix that the gateway is served under.")
        Map<String, String> links) {

    /** {@code pages} are the links to what lies outside the API. */
    public static Index of(String version, Map<String, String> pages) {
        Map<String, String> links = new TreeMap<>(pages);
        Stream.of("adapters", "devices", "advertisements", "events", "peripherals", "ws")
                .forEach(route -> links.put(route, Resource.PREFIX + "/" + route));
        links.put("pairingRequests", Resource.PREFIX + "/pairing-requests");
        links.put("scan", Resource.PREFIX + "/devices?scan=5s");
        return new Index(version, links);
    }

    public Index under(String prefix) {
        Map<String, String> moved = new TreeMap<>(links);
        moved.replaceAll((name, path) -> prefix + path);
        return new Index(version, moved);
    }
}
