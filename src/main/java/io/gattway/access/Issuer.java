package io.gattway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.JSONObjectUtils;
import io.gattway.gatt.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * Asks an issuer for its keys, and blocks meanwhile. Nimbus's own retriever limits only each read, so an issuer that
 * drips bytes could hold it for hours. This has one deadline for the whole fetch.
 */
final class Issuer implements IssuerKeys.Origin {

    static final Duration TIMEOUT = Duration.ofSeconds(5);
    static final int MAX_BYTES = 256 * 1024;

    private record Answer(int status, String body) {}

    private final String name;
    private final Duration timeout;
    private final SingletonSupplier<HttpClient> http;
    private @Nullable URI knownLocation;

    Issuer(String name, Duration timeout) {
        this.name = name;
        this.timeout = timeout;
        // Under HTTP/2 a fetch that is given up would leave its dead connection to the next one.
        this.http = SingletonSupplier.of(() -> HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(timeout)
                .build());
    }

    @Override
    public JWKSet fetchKeys() throws IOException {
        HttpClient client = http.obtain();
        long deadline = System.nanoTime() + timeout.toNanos();
        URI location = knownLocation;
        // After a failure it is discovered anew, as the keys may have moved.
        knownLocation = null;
        try {
            location = location == null ? discover(client, deadline) : location;
            JWKSet keys = JWKSet.parse(bodyOf(location, get(client, location, deadline)));
            knownLocation = location;
            return keys.toPublicJWKSet();
        } catch (ParseException | RuntimeException e) {
            throw new IOException("Its metadata or keys cannot be read: " + Text.quote(String.valueOf(e.getMessage())));
        }
    }

    private URI discover(HttpClient client, long deadline) throws IOException, ParseException {
        List<URI> places = metadataLocations();
        for (URI place : places) {
            Answer answer = get(client, place, deadline);
            if (answer.status() / 100 == 4) {
                continue;
            }
            Map<String, Object> metadata = JSONObjectUtils.parse(bodyOf(place, answer));
            if (!name.equals(metadata.get("issuer"))) {
                throw new IOException("It calls itself %s, and gattway.jwt.issuer must be exactly that."
                        .formatted(Text.quote(String.valueOf(metadata.get("issuer")))));
            }
            URI keys = JSONObjectUtils.getURI(metadata, "jwks_uri");
            if (keys == null) {
                throw new IOException(place + " has no jwks_uri.");
            }
            return keys;
        }
        throw new IOException("There is no metadata at " + places.get(0) + ".");
    }

    /** OpenID Connect's place, and the two of RFC 8414. */
    private List<URI> metadataLocations() {
        URI issuer = URI.create(name);
        String path = issuer.getRawPath().replaceFirst("/$", "");
        return Stream.of(
                        path + "/.well-known/openid-configuration",
                        "/.well-known/openid-configuration" + path,
                        "/.well-known/oauth-authorization-server" + path)
                .distinct()
                .map(issuer::resolve)
                .toList();
    }

    private static String bodyOf(URI uri, Answer answer) throws IOException {
        if (answer.status() != 200) {
            throw new IOException("%s answers with the status %d.".formatted(uri, answer.status()));
        }
        return answer.body();
    }

    private Answer get(HttpClient client, URI uri, long deadline) throws IOException {
        var body = new ByteArrayOutputStream();
        var tooLong = new CompletableFuture<Void>();
        var exchange = client.sendAsync(
                HttpRequest.newBuilder(uri)
                        .header("Accept", "application/json, application/jwk-set+json")
                        .build(),
                BodyHandlers.ofByteArrayConsumer(next -> next.ifPresent(bytes -> {
                    if (body.size() + bytes.length > MAX_BYTES) {
                        tooLong.complete(null);
                    } else {
                        body.writeBytes(bytes);
                    }
                })));
        try {
            CompletableFuture.anyOf(exchange, tooLong).get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (tooLong.isDone()) {
                throw new IOException("%s is longer than %d KB.".formatted(uri, MAX_BYTES / 1024));
            }
            return new Answer(exchange.get().statusCode(), body.toString(UTF_8));
        } catch (TimeoutException e) {
            throw new IOException("%s has not answered in full within %s.".formatted(uri, Text.of(timeout)), e);
        } catch (ExecutionException e) {
            throw new IOException("%s cannot be reached: %s".formatted(uri, e.getCause()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("The fetch was interrupted.", e);
        } finally {
            // This closes the connection, unless the answer is complete.
            exchange.cancel(true);
        }
    }
}
