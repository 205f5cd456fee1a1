package io.gattway.access;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings that decide who gets in.
 *
 * @param allowedOrigins other sites whose pages may call the gateway
 * @param allowedHosts the names, besides localhost and plain addresses, under which it may be called
 */
public record AccessSettings(List<Token> tokens, Jwt jwt, List<String> allowedOrigins, List<String> allowedHosts) {

    /** One item of {@code gattway.tokens}. */
    public record Token(
            @Nullable String name,
            @Nullable String secret,
            @Nullable Path secretFile,
            @Nullable Scope scope,
            @Nullable List<String> devices) {
        @Override
        public String toString() {
            return "Token[" + name + "]";
        }
    }

    /**
     * Settings under {@code gattway.jwt}.
     *
     * @param issuer URL of the OpenID Connect issuer whose JWTs are taken. Without it, none are.
     * @param audience Audience that a JWT must name. It has no default, and is needed with an issuer.
     * @param scopePrefix What the issuer puts before the names of the gateway's scopes.
     */
    public record Jwt(
            @Nullable String issuer,
            @Nullable String audience,
            @DefaultValue("") String scopePrefix) {}

    public AccessSettings {
        for (String origin : allowedOrigins) {
            if (!origin.matches("[a-zA-Z][a-zA-Z0-9+.-]*://[^/*\\s]+")) {
                throw GattException.invalid("gattway.allowed-origins: %s is not an origin. %s"
                        .formatted(
                                Text.quote(origin),
                                OpaqueOrigin.is(origin)
                                        ? OpaqueOrigin.ADVICE
                                        : "Write it like https://example.org:8443, with no path or wildcard."));
            }
        }
        if ((jwt.issuer() == null) != (jwt.audience() == null)) {
            throw GattException.invalid(
                    "gattway.jwt needs both issuer and audience. Without the audience, tokens meant for other services would be let in.");
        }
        if (jwt.issuer() != null && !jwt.issuer().matches("(?i)https?://[^/?#\\s]+[^?#\\s]*")) {
            throw GattException.invalid(
                    "gattway.jwt.issuer must be the URL in the tokens' claim iss, such as https://login.example.org/realms/home.");
        }
    }

    /** Whether anyone who reaches the gateway may do anything. */
    public boolean isOpen() {
        return tokens.isEmpty() && jwt.issuer() == null;
    }
}
