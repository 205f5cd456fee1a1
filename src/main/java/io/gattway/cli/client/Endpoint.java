package io.gattway.cli.client;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.model.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** Where the gateway is, and the token for it. No error repeats either variable, as both may hold secrets. */
public record Endpoint(String url, @Nullable String token) {

    private static final String DEFAULT_URL = "http://127.0.0.1:8080";

    /** Takes GATTWAY_URL and GATTWAY_TOKEN, each null if it is not set. */
    public static Endpoint of(@Nullable String url, @Nullable String token) {
        if (token != null && !token.matches("[ -~]+")) {
            throw Failure.usage("GATTWAY_TOKEN has a character that a header cannot carry, such as a line break.");
        }
        return new Endpoint(parseUrl(requireNonNullElse(url, DEFAULT_URL)), token);
    }

    private static String parseUrl(String text) {
        try {
            var url = new URI(text.contains("://") ? text : "http://" + text);
            if (url.getRawUserInfo() != null || url.getRawQuery() != null || url.getRawFragment() != null) {
                throw Failure.usage("GATTWAY_URL takes no user, query or fragment. A token goes in GATTWAY_TOKEN.");
            }
            if (url.getHost() == null
                    || url.getPort() > 0xffff
                    || !url.getScheme().matches("(?i)https?")) {
                throw notAUrl();
            }
            return url.toString().replaceFirst("(/api/v1)?/*$", "");
        } catch (URISyntaxException e) {
            throw notAUrl();
        }
    }

    private static Failure notAUrl() {
        return Failure.usage("GATTWAY_URL is not an http or https URL. Write it like " + DEFAULT_URL + ".");
    }

    @Override
    public String toString() {
        return url;
    }
}
