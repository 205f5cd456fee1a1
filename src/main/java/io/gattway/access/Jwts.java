package io.gattway.access;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import reactor.core.publisher.Mono;

/** Access tokens from an OpenID Connect issuer. Its keys are fetched when first needed, so it may be down at the start. */
final class Jwts {

    private static final Logger log = LoggerFactory.getLogger(Jwts.class);

    private static final Duration ISSUER_TIMEOUT = ofSeconds(10);

    private final NimbusReactiveJwtDecoder decoder;
    private final String scopePrefix;

    Jwts(String issuer, String audience, String scopePrefix) {
        this.scopePrefix = scopePrefix;
        this.decoder = NimbusReactiveJwtDecoder.withIssuerLocation(issuer).build();
        decoder.setJwtValidator(JwtValidators.createDefaultWithValidators(
                List.of(new JwtIssuerValidator(issuer), new JwtAudienceValidator(audience))));
    }

    /** Empty if the token is not good. */
    Mono<Caller> verify(String token) {
        return Mono.defer(() -> decoder.decode(token))
                .timeout(ISSUER_TIMEOUT)
                .filter(jwt -> jwt.getExpiresAt() != null)
                .map(this::caller)
                .doOnError(
                        failure -> !(failure instanceof BadJwtException),
                        failure -> log.warn(
                                "A JWT could not be checked: {}", Text.quote(String.valueOf(failure.getMessage()))))
                .onErrorComplete();
    }

    private Caller caller(Jwt jwt) {
        Set<String> granted = Stream.of("scope", "scp")
                .flatMap(claim -> words(jwt.getClaim(claim)))
                .collect(Collectors.toSet());
        Set<Scope> scopes = Arrays.stream(Scope.values())
                .filter(scope -> granted.contains(scopePrefix + Text.of(scope)))
                .collect(Collectors.toSet());
        return new Caller(
                "jwt:" + jwt.getSubject(),
                scopes,
                jwt.hasClaim("devices") ? words(jwt.getClaim("devices")).toList() : null,
                jwt.getExpiresAt());
    }

    /** Issuers write a list either as an array or with spaces. */
    private static Stream<String> words(@Nullable Object claim) {
        if (claim instanceof Collection<?> items) {
            return items.stream().map(String::valueOf);
        }
        return claim == null ? Stream.empty() : Arrays.stream(claim.toString().split(" "));
    }
}
