package io.gattway.access;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.source.JWKSecurityContextJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.DefaultJOSEProcessor;
import com.nimbusds.jose.proc.JOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWKSecurityContext;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.JWTClaimsSetVerifier;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.text.ParseException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Checks access tokens from an OpenID Connect issuer. */
final class Jwts {

    private static final Logger log = LoggerFactory.getLogger(Jwts.class);

    private static final Set<JWSAlgorithm> ALGORITHMS = Stream.concat(
                    JWSAlgorithm.Family.RSA.stream(),
                    Stream.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512))
            .collect(Collectors.toUnmodifiableSet());

    /** The null stands for a header with no type. */
    private static final JOSEObjectTypeVerifier<JWKSecurityContext> TYPES = new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null);

    private static final long LAST_SECOND =
            Instant.parse("9999-12-31T23:59:59Z").getEpochSecond();

    private final IssuerKeys keys;
    private final String scopePrefix;
    private final JWTClaimsSetVerifier<JWKSecurityContext> claimRules;
    private final DefaultJOSEProcessor<JWKSecurityContext> signatures = new DefaultJOSEProcessor<>();

    /** The keys are fetched when first needed, so the issuer may be down at the start. */
    static Jwts of(AccessSettings.Jwt settings, Loop loop, Executor ioThread) {
        String issuer = requireNonNull(settings.issuer());
        var threads = new CustomizableThreadFactory("gattway-issuer-");
        threads.setDaemon(true);
        // It is given one task at a time, and its thread ends when it is idle.
        var worker = new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), threads);
        var keys = new IssuerKeys(new Issuer(issuer, Issuer.TIMEOUT), loop, worker, Schedulers.fromExecutor(ioThread));
        return new Jwts(issuer, requireNonNull(settings.audience()), settings.scopePrefix(), keys);
    }

    Jwts(String issuer, String audience, String scopePrefix, IssuerKeys keys) {
        this.keys = keys;
        this.scopePrefix = scopePrefix;
        this.claimRules = new DefaultJWTClaimsVerifier<>(
                audience, new JWTClaimsSet.Builder().issuer(issuer).build(), null);
        signatures.setJWSTypeVerifier(TYPES);
        signatures.setJWSKeySelector(new JWSVerificationKeySelector<>(ALGORITHMS, new JWKSecurityContextJWKSet()));
    }

    /** Empty if the token is not good. Fails with {@code issuer-unavailable} if only a key that cannot be had would tell. */
    Mono<Caller> verify(String token) {
        JWSObject signed;
        JWTClaimsSet claims;
        try {
            signed = JWSObject.parse(token);
            claims = claimsOf(signed);
        } catch (ParseException | RuntimeException e) {
            // The parser's message may quote the text, which may be a mistyped secret.
            return refuse("It is neither a known token nor a well-formed, signed JWT");
        }
        try {
            checkWithoutKey(signed, claims);
        } catch (BadJOSEException e) {
            return refuse(e.getMessage());
        }
        return keys.find(new JWKSelector(JWKMatcher.forJWSHeader(signed.getHeader())))
                .flatMap(candidates -> checkSignature(signed, claims, candidates));
    }

    private static JWTClaimsSet claimsOf(JWSObject signed) throws ParseException {
        Map<String, Object> claims = new HashMap<>(signed.getPayload().toJSONObject());
        // Nimbus makes milliseconds of these, which would overflow for a "never" such as the largest long.
        for (String time : List.of("exp", "nbf")) {
            if (claims.get(time) instanceof Number seconds) {
                claims.put(time, Math.max(0, Math.min(seconds.longValue(), LAST_SECOND)));
            }
        }
        return JWTClaimsSet.parse(claims);
    }

    /** This comes first, so that a token which no key could make good causes no fetch, and is a 401 in an outage too. */
    private void checkWithoutKey(JWSObject signed, JWTClaimsSet claims) throws BadJOSEException {
        if (!ALGORITHMS.contains(signed.getHeader().getAlgorithm())) {
            throw new BadJOSEException("It is not signed with RSA or ECDSA");
        }
        TYPES.verify(signed.getHeader().getType(), null);
        if (claims.getExpirationTime() == null) {
            throw new BadJOSEException("It has no expiry time");
        }
        if (claims.getClaim("cnf") instanceof Map<?, ?> proof && proof.containsKey("x5t#S256")) {
            throw new BadJOSEException("It is bound to a client certificate, which the gateway does not check");
        }
        claimRules.verify(claims, null);
    }

    private Mono<Caller> checkSignature(JWSObject signed, JWTClaimsSet claims, List<JWK> candidates) {
        if (candidates.isEmpty()) {
            return refuse("The issuer has no key of its id and algorithm");
        }
        try {
            signatures.process(signed, new JWKSecurityContext(candidates));
        } catch (BadJOSEException | JOSEException e) {
            return refuse(e.getMessage());
        }
        return Mono.just(caller(claims));
    }

    private static Mono<Caller> refuse(@Nullable String reason) {
        if (log.isDebugEnabled()) {
            log.debug("A token was refused: {}", Text.quote(String.valueOf(reason)));
        }
        return Mono.empty();
    }

    private Caller caller(JWTClaimsSet claims) {
        Set<String> granted = Stream.of("scope", "scp")
                .flatMap(claim -> words(claims.getClaim(claim)))
                .collect(Collectors.toSet());
        Set<Scope> scopes = Arrays.stream(Scope.values())
                .filter(scope -> granted.contains(scopePrefix + Text.of(scope)))
                .collect(Collectors.toSet());
        return new Caller(
                "jwt:" + claims.getSubject(),
                scopes,
                claims.getClaims().containsKey("devices")
                        ? words(claims.getClaim("devices")).toList()
                        : null,
                claims.getExpirationTime().toInstant());
    }

    /** Issuers write a list either as an array or with spaces. */
    private static Stream<String> words(@Nullable Object claim) {
        if (claim instanceof Collection<?> items) {
            return items.stream().map(String::valueOf);
        }
        return claim == null ? Stream.empty() : Arrays.stream(claim.toString().split(" "));
    }
}
