package io.gattway.contract;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.gattway.loop.Loop;
import io.gattway.testing.VirtualTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.context.support.GenericApplicationContext;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Over HTTP, with the gateway's loop in virtual time. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GuessingTest {

    private static final String SHORT = "fifteen-letters";
    private static final String LONG = "sixteen-letters!";

    private final VirtualTime time = new VirtualTime(1);
    private ECKey key;
    private DisposableServer issuer;
    private RunningGateway gateway;

    @BeforeAll
    void start() throws JOSEException {
        key = new ECKeyGenerator(Curve.P_256).generate();
        issuer = HttpServer.create()
                .host("127.0.0.1")
                .port(0)
                .handle((request, response) -> response.sendString(Mono.just(
                        request.uri().equals("/keys")
                                ? new JWKSet(key).toString()
                                : "{\"issuer\":\"%1$s\",\"jwks_uri\":\"%1$s/keys\"}".formatted(issuerUrl()))))
                .bindNow();
        gateway = new RunningGateway(
                context -> ((GenericApplicationContext) context)
                        .registerBean("virtualLoop", Loop.class, () -> time.loop, bean -> bean.setPrimary(true)),
                "--spring.profiles.active=demo",
                "--server.request.header.forwarded.strategy=framework",
                "--gattway.jwt.issuer=" + issuerUrl(),
                "--gattway.jwt.audience=gattway",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + SHORT,
                "--gattway.tokens[1].scope=admin",
                "--gattway.tokens[1].secret=" + LONG);
    }

    @BeforeEach
    void forgetGuesses() {
        time.pass(ofSeconds(20));
    }

    @AfterAll
    void stop() {
        gateway.close();
        issuer.disposeNow();
    }

    @Test
    void aSlowedAddressCannotTellAShortSecretFromAWrongOne() {
        guess(20);
        for (String secret : List.of("wrong", SHORT, "a-long-and-wrong-secret")) {
            for (String path : List.of("/adapters", "/actuator/prometheus")) {
                assertThat(as(secret)
                                .get(path)
                                .expectProblem(429, "limit-reached")
                                .http()
                                .headers()
                                .firstValue("Retry-After"))
                        .contains("1");
            }
            assertThat(as(secret).get("/actuator/health").expect(200).json().has("components"))
                    .isFalse();
            as(secret).get("/v3/api-docs").expect(200);
        }
        time.pass(ofSeconds(1));
        as(SHORT).get("/adapters").expect(200);
        guess(1);
        as(SHORT).get("/adapters").expect(429);
    }

    @Test
    void whatCannotBeGuessedIsAlwaysLetIn() throws JOSEException {
        var jwt = new SignedJWT(
                new JWSHeader(JWSAlgorithm.ES256),
                new JWTClaimsSet.Builder()
                        .issuer(issuerUrl())
                        .audience("gattway")
                        .claim("scope", "read")
                        .claim("exp", Instant.now().plusSeconds(600).getEpochSecond())
                        .build());
        jwt.sign(new ECDSASigner(key));
        guess(20);

        as(jwt.serialize()).get("/adapters").expect(200);
        String ticket = as(LONG).send("POST", "/tickets", "").expect(200).field("ticket");
        assertThat(gateway.client().status("GET", "/events?ticket=" + ticket)).isEqualTo(200);
        assertThat(gateway.client().status("GET", "/events?ticket=" + ticket)).isEqualTo(429);
    }

    @Test
    void wrongTicketsAndGuessesAtHealthCountAndNoTokenDoesNot() {
        for (int i = 0; i < 10; i++) {
            gateway.client().get("/adapters").expect(401);
            gateway.client().get("/events?ticket=wrong").expect(401);
            as("wrong").get("/actuator/health").expect(200);
        }
        as("wrong").get("/adapters").expect(429);
        gateway.client().get("/adapters").expect(401);
    }

    @Test
    void behindATrustedProxyEachClientHasItsOwnAllowance() {
        guess(20, "X-Forwarded-For", "2001:db8::1");
        for (String path : List.of("/adapters", "/actuator/prometheus")) {
            as(SHORT).get(path, "X-Forwarded-For", "2001:db8::2").expect(429);
            as(SHORT).get(path, "X-Forwarded-For", "192.0.2.1").expect(200);
        }
    }

    private void guess(int times, String... headers) {
        for (int i = 0; i < times; i++) {
            as("wrong").get("/adapters", headers).expectProblem(401, "unauthenticated");
        }
    }

    private Client as(String secret) {
        return gateway.client().withToken(secret);
    }

    private String issuerUrl() {
        return "http://127.0.0.1:" + issuer.port();
    }
}
