package io.gattway.access;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

class IssuerTest {

    private static final String METADATA = "/realm/.well-known/openid-configuration";

    private final Map<String, Flux<String>> documents = new ConcurrentHashMap<>();
    private final AtomicInteger openConnections = new AtomicInteger();
    private DisposableServer server;
    private Issuer issuer;

    @BeforeEach
    void start() throws JOSEException {
        server = HttpServer.create()
                .host("127.0.0.1")
                .port(0)
                .doOnChannelInit((observer, channel, address) -> {
                    openConnections.incrementAndGet();
                    channel.closeFuture().addListener(closed -> openConnections.decrementAndGet());
                })
                .handle((request, response) -> documents.containsKey(request.uri())
                        ? response.sendString(documents.get(request.uri()))
                        : response.sendNotFound())
                .bindNow();
        issuer = new Issuer(url("/realm"), ofMinutes(1));
        documents.put(METADATA, metadata("/realm", "/keys"));
        documents.put("/keys", Flux.just(new JWKSet(new ECKeyGenerator(Curve.P_256).generate()).toString()));
    }

    @AfterEach
    void stop() {
        server.disposeNow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                METADATA,
                "/.well-known/openid-configuration/realm",
                "/.well-known/oauth-authorization-server/realm"
            })
    void theMetadataIsFoundInEachStandardPlace(String place) throws IOException {
        documents.put(place, documents.remove(METADATA));
        assertThat(issuer.fetchKeys().size()).isEqualTo(1);
    }

    @Test
    void keysThatHaveMovedAreFoundAgain() throws IOException {
        issuer.fetchKeys();
        documents.put("/moved", documents.remove("/keys"));
        documents.put(METADATA, metadata("/realm", "/moved"));

        assertThatIOException().isThrownBy(issuer::fetchKeys).withMessageContaining("404");
        assertThat(issuer.fetchKeys().size()).isEqualTo(1);
    }

    @Test
    void anotherIssuersMetadataIsRefused() {
        documents.put(METADATA, metadata("/another", "/keys"));
        assertThatIOException().isThrownBy(issuer::fetchKeys).withMessageContaining("must be exactly that");
    }

    @ParameterizedTest
    @ValueSource(strings = {METADATA, "/keys"})
    void nonsenseIsAFailure(String document) {
        for (String text : List.of("<html>", "null", "{}")) {
            documents.put(document, Flux.just(text));
            assertThatIOException().as(text).isThrownBy(issuer::fetchKeys);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {METADATA, "/keys"})
    void anAnswerThatIsTooLongIsCutOff(String document) {
        documents.put(document, Flux.just(" ".repeat(Issuer.MAX_BYTES + 1)).concatWith(Flux.never()));
        assertThatIOException().isThrownBy(issuer::fetchKeys).withMessageContaining("longer than 256 KB");
        Awaitility.await().until(() -> openConnections.get() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {METADATA, "/keys"})
    void anAnswerThatHangsOrDripsIsGivenUpAndItsConnectionClosed(String document) {
        for (Flux<String> endless : List.of(
                Flux.<String>never(),
                Flux.interval(ofMillis(10)).onBackpressureDrop().map(tick -> " "))) {
            documents.put(document, endless);
            assertThatIOException()
                    .isThrownBy(new Issuer(url("/realm"), ofMillis(300))::fetchKeys)
                    .withMessageContaining("has not answered in full");
            Awaitility.await().until(() -> openConnections.get() == 0);
        }
    }

    private Flux<String> metadata(String name, String keys) {
        return Flux.just("{\"issuer\":\"%s\",\"jwks_uri\":\"%s\"}".formatted(url(name), url(keys)));
    }

    private String url(String path) {
        return "http://127.0.0.1:" + server.port() + path;
    }
}
