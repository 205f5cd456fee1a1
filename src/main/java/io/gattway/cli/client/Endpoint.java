package io.gattway.cli.client;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.model.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** Where the gateway is, and the token for it. No error repeats either, as both may hold secrets. */
public record Endpoint(String url, @Nullable String token) {

    private static final String DEFAULT_URL = "http://127.0.0.1:8080";

    /** Takes GATTWAY_URL and GATTWAY_TOKEN, each null if it is not set. */
    public static Endpoint of(@Nullable String url, @Nullable String token) {
        return of("GATTWAY_URL", requireNonNullElse(url, DEFAULT_URL), token);
    }

    /** The source is the variable or the option that has given the URL. */
    public static Endpoint of(String source, String url, @Nullable String token) {
        if (token != null && !token.matches("[ -~]+")) {
            throw Failure.usage("GATTWAY_TOKEN has a character that a header cannot carry, such as a line break.");
        }
        return new Endpoint(parseUrl(source, url), token);
    }

    private static String parseUrl(String source, String text) {
        try {
            var url = new URI(text.contains("://") ? text : "http://" + text);
            if (url.getRawUserInfo() != null || url.getRawQuery() != null || url.getRawFragment() != null) {
                throw Failure.usage(source + " takes no user, query or fragment. A token goes in GATTWAY_TOKEN.");
            }
            if (url.getHost() == null
                    || url.getPort() > 0xffff
                    || !url.getScheme().matches("(?i)https?")) {
                throw notAUrl(source);
            }
            return url.toString().replaceFirst("(/api/v1)?/*$", "");
        } catch (URISyntaxException e) {
            throw notAUrl(source);
        }
    }

    private static Failure notAUrl(String source) {
        return Failure.usage(source + " is not an http or https URL. Write it like " + DEFAULT_URL + ".");
    }

    boolean usesTls() {
        return url.regionMatches(true, 0, "https:", 0, "https:".length());
    }

    @Override
    public String toString() {
        return url;
    }
}
