package io.gattway.access;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.OctetSequenceKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import io.gattway.gatt.ErrorCode;
import io.gattway.testing.LogLines;
import io.gattway.testing.Pending;
import io.gattway.testing.VirtualTime;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.scheduler.Schedulers;

/** The worker runs only when a test lets it, so until then the issuer hangs. */
class JwtsTest {

    private static final String ISSUER = "https://login.test";

    private static JWK rsa;
    private static JWK ec;

    private final VirtualTime time = new VirtualTime(1);
    private final Queue<Runnable> worker = new ArrayDeque<>();
    private final Jwts jwts = new Jwts(
            ISSUER, "gattway", "", new IssuerKeys(this::fetch, time.loop, worker::add, Schedulers.immediate()));
    private List<JWK> published = List.of(rsa, ec);
    private boolean isDown;
    private int fetches;

    @BeforeAll
    static void makeKeys() throws JOSEException {
        rsa = new RSAKeyGenerator(2048).keyID("rsa").generate();
        ec = new ECKeyGenerator(Curve.P_256).keyID("ec").generate();
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"JWT", "at+jwt", "at+JWT", "application/at+jwt"})
    void everyUsualTypeIsTakenWithRsaAndEcKeys(String type) throws JOSEException {
        assertThat(check(sign(rsa, JWSAlgorithm.RS256, type, claims())).result())
                .isNotNull();
        assertThat(check(sign(rsa, JWSAlgorithm.PS384, type, claims())).result())
                .isNotNull();
        assertThat(check(sign(ec, JWSAlgorithm.ES256, type, claims())).result()).isNotNull();
        assertThat(fetches).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(longs = {253402300799L, 9007199254740991L, Long.MAX_VALUE})
    void aFarExpiryIsTaken(long seconds) throws JOSEException {
        assertThat(check(token(ec, claims().claim("exp", seconds))).result().expiresAt())
                .isEqualTo("9999-12-31T23:59:59Z");
    }

    @Test
    void whatNoKeyCouldMakeGoodIsRefusedWithNoFetchAndOnlyTheReasonIsLogged() throws JOSEException {
        JWK shared = new OctetSequenceKeyGenerator(256).keyID("rsa").generate();
        List<String> tokens = List.of(
                "a-mistyped-secret",
                "bnVsbA.bnVsbA.AAAA",
                new PlainJWT(claims().build()).serialize(),
                sign(shared, JWSAlgorithm.HS256, "JWT", claims()),
                sign(rsa, JWSAlgorithm.RS256, "logout+jwt", claims()),
                token(ec, claims().claim("exp", 1)),
                token(ec, claims().claim("exp", null)),
                token(ec, claims().claim("nbf", Long.MAX_VALUE)),
                token(ec, claims().claim("cnf", Map.of("x5t#S256", "AAAA"))),
                token(ec, claims().audience("another")),
                token(ec, claims().issuer("https://another.test")));
        try (var log = new LogLines(Jwts.class)) {
            tokens.forEach(token -> assertThat(check(token).result()).as(token).isNull());

            assertThat(log.lines()).hasSameSizeAs(tokens);
            assertThat(String.join("\n", log.lines()))
                    .contains("Expired", "logout+jwt", "RSA or ECDSA")
                    .doesNotContain("mistyped", "eyJ");
        }
        assertThat(fetches).isZero();
    }

    @Test
    void aForgedSignatureIsRefused() throws JOSEException {
        JWK forged = new ECKeyGenerator(Curve.P_256).keyID("ec").generate();
        assertThat(check(token(forged, claims())).result()).isNull();
    }

    @Test
    void aWithdrawnKeyIsRefusedAfterFiveMinutes() throws JOSEException {
        String token = token(ec, claims());
        assertThat(check(token).result()).isNotNull();
        published = List.of(rsa);

        time.pass(IssuerKeys.LIFETIME);
        assertThat(check(token).result()).isNull();
    }

    @Test
    void keysInUseAreRenewedWithNobodyWaiting() throws JOSEException {
        String token = token(ec, claims());
        check(token);
        for (int round = 0; round < 3; round++) {
            time.pass(IssuerKeys.RENEW_AFTER);
            assertThat(time.start(jwts.verify(token)).succeeded()).isTrue();
            worker.remove().run();
        }
        assertThat(fetches).isEqualTo(4);
    }

    @Test
    void unknownKeysCauseFewFetchesAndANewKeyIsStillFound() throws JOSEException {
        published = List.of(rsa);
        String token = token(ec, claims());
        for (int i = 0; i < 50; i++) {
            assertThat(check(token).result()).isNull();
        }
        assertThat(fetches).isEqualTo(2);

        published = List.of(rsa, ec);
        time.pass(IssuerKeys.FETCH_INTERVAL);
        assertThat(check(token).result()).isNotNull();
    }

    @Test
    void anOutageDoesNotProlongTrustAndEndsWhenTheIssuerIsBack() throws JOSEException {
        String token = token(ec, claims());
        check(token);
        isDown = true;
        try (var log = new LogLines(IssuerKeys.class)) {
            time.pass(IssuerKeys.LIFETIME.minus(ofSeconds(1)));
            assertThat(check(token).result()).isNotNull();
            time.pass(ofSeconds(1));
            for (int i = 0; i < 10; i++) {
                assertThat(check(token).failure().code()).isEqualTo(ErrorCode.ISSUER_UNAVAILABLE);
            }
            assertThat(fetches).isEqualTo(3);

            isDown = false;
            time.pass(IssuerKeys.FETCH_INTERVAL);
            assertThat(check(token).result()).isNotNull();
            assertThat(log.lines())
                    .containsExactly(
                            "The issuer's keys cannot be fetched. It is down.",
                            "The issuer's keys can be fetched again");
        }
    }

    @Test
    void aBoundedCrowdSharesOneHangingFetchAndCachedKeysGoOnWorking() throws JOSEException {
        published = List.of(rsa);
        String cached = sign(rsa, JWSAlgorithm.RS256, "JWT", claims());
        String unknown = token(ec, claims());
        check(cached);

        List<Pending<Caller>> crowd = Stream.generate(() -> time.start(jwts.verify(unknown)))
                .limit(IssuerKeys.MAX_WAITING)
                .toList();
        assertThat(crowd).noneMatch(Pending::isDone);
        assertThat(time.failureOf(jwts.verify(unknown)).code()).isEqualTo(ErrorCode.ISSUER_UNAVAILABLE);
        assertThat(time.await(jwts.verify(cached))).isNotNull();
        crowd.get(0).cancel();
        Pending<Caller> inItsPlace = time.start(jwts.verify(unknown));
        assertThat(inItsPlace.isDone()).isFalse();
        assertThat(worker).hasSize(1);

        isDown = true;
        worker.remove().run();
        assertThat(crowd.subList(1, crowd.size()))
                .allMatch(request -> request.failure().code() == ErrorCode.ISSUER_UNAVAILABLE);
        assertThat(time.await(jwts.verify(cached))).isNotNull();
    }

    private JWKSet fetch() throws IOException {
        fetches++;
        if (isDown) {
            throw new IOException("It is down.");
        }
        return new JWKSet(published).toPublicJWKSet();
    }

    private Pending<Caller> check(String token) {
        Pending<Caller> pending = time.start(jwts.verify(token));
        while (!worker.isEmpty()) {
            worker.remove().run();
        }
        return pending;
    }

    private static JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(ISSUER)
                .audience("gattway")
                .claim("exp", Instant.now().plusSeconds(3600).getEpochSecond());
    }

    private static String token(JWK ecKey, JWTClaimsSet.Builder claims) throws JOSEException {
        return sign(ecKey, JWSAlgorithm.ES256, "JWT", claims);
    }

    private static String sign(JWK key, JWSAlgorithm algorithm, String type, JWTClaimsSet.Builder claims)
            throws JOSEException {
        var header = new JWSHeader.Builder(algorithm).keyID(key.getKeyID());
        var jwt = new SignedJWT(
                header.type(type == null ? null : new JOSEObjectType(type)).build(), claims.build());
        jwt.sign(new DefaultJWSSignerFactory().createJWSSigner(key, algorithm));
        return jwt.serialize();
    }
}
