package io.gattway.fleet.nats;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.net.URL;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The NATS servers to choose from, which are those of one cluster. */
public record Servers(List<String> urls) {

    private static final Pattern URL =
            Pattern.compile("(?i)(nats|tls)://(?:[a-z\\d][a-z\\d.-]*|\\[[\\p{XDigit}:.]+])(?::(\\d{1,9}))?/?");

    /** More copies than three cost speed, and two cannot lose one. */
    private static final int REPLICAS_IN_A_CLUSTER = 3;

    /** No failure quotes a URL, as it may hold a password. */
    public static Servers parse(List<String> given) {
        List<String> urls = given.stream().map(Servers::checked).distinct().toList();
        if (urls.stream().map(Servers::isTls).distinct().count() > 1) {
            throw GattException.invalid("All must start with nats://, or all with tls://.");
        }
        return new Servers(urls);
    }

    private static String checked(String url) {
        if (url.contains("@")) {
            throw GattException.invalid(
                    "It must hold no user, password or token. Give those as the settings beside it.");
        }
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw GattException.invalid(
                    "Each must be like nats://host:4222, or tls://host:4222 for TLS. A host's name cannot have an underscore.");
        }
        if (parts.group(2) != null) {
            Text.parseInt(parts.group(2), 1, 65_535);
        }
        return parts.group().toLowerCase(Locale.ROOT).replaceFirst("/$", "");
    }

    private static boolean isTls(String url) {
        return url.startsWith("tls:");
    }

    public boolean areTls() {
        return urls.stream().allMatch(Servers::isTls);
    }

    /** How many servers keep a copy of a new bucket. */
    int replicas() {
        return urls.size() >= REPLICAS_IN_A_CLUSTER ? REPLICAS_IN_A_CLUSTER : 1;
    }

    @Override
    public String toString() {
        return String.join(", ", urls);
    }
}
