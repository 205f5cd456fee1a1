package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class JwtTest {

    private static final String BRIGHTNESS = "/devices/C0:FF:EE:00:00:03/characteristics/fff2/value";

    private final AtomicBoolean issuerIsUp = new AtomicBoolean();
    private RSAKey key;
    private DisposableServer issuer;
    private RunningGateway gateway;

    @BeforeAll
    void start() throws JOSEException {
        key = new RSAKeyGenerator(2048).generate();
        issuer = HttpServer.create()
                .host("127.0.0.1")
                .port(0)
                .handle((request, response) -> response.status(issuerIsUp.get() ? 200 : 503)
                        .header("Content-Type", "application/json")
                        .sendString(Mono.just(
                                request.uri().equals("/keys")
                                        ? new JWKSet(key).toString()
                                        : "{\"issuer\":\"%1$s\",\"jwks_uri\":\"%1$s/keys\"}".formatted(issuerUrl()))))
                .bindNow();
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--gattway.jwt.issuer=" + issuerUrl(),
                "--gattway.jwt.audience=gattway",
                "--gattway.tokens[0].scope=read",
                "--gattway.tokens[0].secret=a-secret-for-tests",
                "--gattway.jwt.scope-prefix=ble:");

        // The gateway has started with its issuer down, and must not remember that.
        for (String path : List.of("/devices", "/actuator/prometheus")) {
            assertThat(with(claims())
                            .get(path)
                            .expectProblem(503, "issuer-unavailable")
                            .http()
                            .headers()
                            .firstValue("Retry-After"))
                    .contains("5");
            gateway.client().withToken("no-jwt").get(path).expectProblem(401, "unauthenticated");
        }
        with(claims()).get("/actuator/health").expect(200);
        gateway.client().withToken("a-secret-for-tests").get("/devices").expect(200);
        issuerIsUp.set(true);
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .until(() -> with(claims()).get("/devices").status() == 200);
    }

    @AfterAll
    void stop() {
        gateway.close();
        issuer.disposeNow();
    }

    @Test
    void itsScopesAndDevicesApply() throws JOSEException {
        with(claims()).get(BRIGHTNESS).expect(200);
        with(claims()).send("PUT", BRIGHTNESS, "{'hex':'01'}").expect(403);
        with(claims().claim("scp", List.of("ble:write")))
                .send("PUT", BRIGHTNESS, "{'hex':'01'}")
                .expect(204);
        with(claims().claim("scope", "admin")).get(BRIGHTNESS).expect(403);
        with(claims().claim("devices", List.of("C0:FF:EE:00:00:01")))
                .get(BRIGHTNESS)
                .expect(403);
        with(claims().claim("devices", List.of())).get(BRIGHTNESS).expect(403);
    }

    @Test
    void oneThatIsExpiredForeignOrForgedIsRefused() throws JOSEException {
        for (Client client : List.of(
                with(claims().claim("exp", Instant.now().minusSeconds(600).getEpochSecond())),
                with(claims().claim("exp", null)),
                with(claims().audience("another-service")),
                with(claims().issuer("http://127.0.0.1:1")),
                signedBy(new RSAKeyGenerator(2048).generate(), claims()),
                gateway.client().withToken(new PlainJWT(claims().build()).serialize()),
                gateway.client())) {
            client.get("/devices").expectProblem(401, "unauthenticated");
        }
    }

    @Test
    void itsStreamsEndWhenItExpires() throws JOSEException {
        Client client = with(claims().claim("exp", Instant.now().plusSeconds(1).getEpochSecond()));
        List.of(client.sse("/events"), client.webSocket("/ws")).forEach(Inbox::expectCleanEnd);
    }

    @Test
    void oneThatExpiresInTheYear9999OpensStreams() throws JOSEException {
        Client client = with(claims().claim("scope", "ble:write").claim("exp", 253_402_300_799L));
        try (Inbox events = client.sse("/events?type=written")) {
            client.send("PUT", BRIGHTNESS, "{'hex':'01'}").expect(204);
            events.next("written");
        }
    }

    private JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuerUrl())
                .audience("gattway")
                .subject("dashboard")
                .claim("scope", "openid ble:read")
                .claim("exp", Instant.now().plusSeconds(600).getEpochSecond());
    }

    private Client with(JWTClaimsSet.Builder claims) throws JOSEException {
        return signedBy(key, claims);
    }

    private Client signedBy(RSAKey signer, JWTClaimsSet.Builder claims) throws JOSEException {
        var jwt = new SignedJWT(new JWSHeader(JWSAlgorithm.RS256), claims.build());
        jwt.sign(new RSASSASigner(signer));
        return gateway.client().withToken(jwt.serialize());
    }

    private String issuerUrl() {
        return "http://127.0.0.1:" + issuer.port();
    }
}
