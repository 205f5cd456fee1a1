package io.gattway.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpResponse.BodySubscribers;
import java.net.http.WebSocketHandshakeException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Calls a gateway. It never repeats a write or follows a redirect, and each way to fail is a {@link Failure}. */
public final class ApiClient {

    private static final Duration CONNECT_TIMEOUT = ofSeconds(5);

    private final Endpoint gateway;
    private final HttpClient http;

    public ApiClient(Endpoint gateway) {
        this.gateway = gateway;
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        if (!gateway.usesTls()) {
            client.sslContext(NoTls.context()).sslParameters(new SSLParameters());
        }
        this.http = client.build();
    }

    /** The JVM's exit waits 300 ms for a thread that is in a system call, and Java 17 cannot close an HttpClient. */
    public static void stopAll() {
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().matches("HttpClient-\\d+-SelectorManager"))
                .forEach(Thread::interrupt);
    }

    public JsonNode send(ApiRequest call) {
        return Futures.join(start(call));
    }

    /** An answer with no content is an empty object. */
    public CompletableFuture<JsonNode> start(ApiRequest call) {
        return exchange(call, BodyHandlers.ofString(UTF_8)).thenApply(response -> {
            if (response.statusCode() == 204) {
                return JsonTrees.object();
            }
            return JsonTrees.parse(response.body())
                    .filter(json -> response.statusCode() == 200 && json.isContainer())
                    .orElseThrow(() -> refusal(response.statusCode(), response.body()));
        });
    }

    /** For an answer that is a document of this media type. */
    public CompletableFuture<String> fetch(ApiRequest call, String type) {
        return exchange(call, BodyHandlers.ofString(UTF_8)).thenApply(response -> {
            if (response.statusCode() == 200
                    && response.headers().firstValue("Content-Type").orElse("").startsWith(type)) {
                return response.body();
            }
            throw refusal(response.statusCode(), response.body());
        });
    }

    /** Sends a file, for work that the gateway accepts and then goes on with. */
    public CompletableFuture<JsonNode> upload(ApiRequest call, UploadFile file) {
        call.header("Content-Type", "application/octet-stream");
        return limited(Upload.start(call.to(gateway), file, CONNECT_TIMEOUT), call)
                .thenApply(response -> JsonTrees.parse(response.body())
                        .filter(json -> response.status() == 202 && json.isObject())
                        .orElseThrow(() -> refusal(response.status(), response.body())));
    }

    /** Completes once the stream is open, from when on no event is missed. */
    public CompletableFuture<EventStream> open(ApiRequest call) {
        BodyHandler<Supplier<EventStream>> streamOrRefusal = head -> {
            boolean isStream =
                    head.headers().firstValue("Content-Type").orElse("").startsWith("text/event-stream");
            return head.statusCode() == 200 && isStream
                    ? BodySubscribers.mapping(BodySubscribers.ofInputStream(), body -> () -> new EventStream(body))
                    : BodySubscribers.mapping(BodySubscribers.ofString(UTF_8), body -> () -> {
                        throw refusal(head.statusCode(), body);
                    });
        };
        return exchange(call.header("Accept", "text/event-stream"), streamOrRefusal)
                .thenApply(response -> response.body().get());
    }

    /** Completes once the gateway has accepted the WebSocket. */
    public CompletableFuture<ChannelSocket> openChannel(ApiRequest call) {
        var inbox = new ChannelInbox();
        return limited(call.upgrade(gateway, http.newWebSocketBuilder(), inbox), call)
                .thenApply(socket -> new ChannelSocket(socket, inbox));
    }

    private <T> CompletableFuture<HttpResponse<T>> exchange(ApiRequest call, BodyHandler<T> handler) {
        return limited(http.sendAsync(call.to(gateway), handler), call);
    }

    private <T> CompletableFuture<T> limited(CompletableFuture<T> exchange, ApiRequest call) {
        return exchange.orTimeout(call.patience().toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(failure -> {
                    throw explain(
                            failure instanceof CompletionException ? requireNonNull(failure.getCause()) : failure,
                            call);
                });
    }

    private Failure refusal(HttpResponse<?> handshake) {
        String body = String.valueOf(handshake.body());
        // Asked with no upgrade, the gateway answers with the channel's greeting.
        return JsonTrees.parse(body).filter(json -> json.has("sendMtu")).isPresent()
                ? noAnswer("A proxy at %s does not pass WebSockets on. Have it forward the header Upgrade."
                        .formatted(gateway))
                : refusal(handshake.statusCode(), body);
    }

    private Failure refusal(int status, String body) {
        if (JsonTrees.parse(body).orElse(null) instanceof ObjectNode problem
                && problem.has("code")
                && problem.has("detail")) {
            return Failure.ofProblem(problem);
        }
        return status == 413
                ? Failure.of(
                        ExitCode.USAGE,
                        Text.of(ErrorCode.VALUE_TOO_LONG),
                        "A proxy at %s refuses a body of this size (status 413). Raise its limit.".formatted(gateway))
                : noAnswer("What answers at %s (with status %d) is not a gateway. Check --url or GATTWAY_URL."
                        .formatted(gateway, status));
    }

    private Failure explain(Throwable failure, ApiRequest call) {
        if (failure instanceof Failure explained) {
            return explained;
        }
        if (failure instanceof WebSocketHandshakeException handshake) {
            return refusal(handshake.getResponse());
        }
        if (failure instanceof HttpConnectTimeoutException) {
            return unreachable("no connection within " + Text.of(CONNECT_TIMEOUT));
        }
        if (failure instanceof SSLHandshakeException) {
            return unreachable("TLS failed: " + failure.getMessage());
        }
        if (failure instanceof ConnectException) {
            return unreachable(
                    hasCause(failure, UnresolvedAddressException.class)
                            ? "the host name is unknown"
                            : requireNonNullElse(failure.getMessage(), "the connection was refused"));
        }
        return noAnswer(
                failure instanceof TimeoutException
                        ? "The gateway at %s did not answer within %s.".formatted(gateway, Text.of(call.patience()))
                        : "The connection to %s broke (%s).".formatted(gateway, failure.getMessage()));
    }

    private static boolean hasCause(@Nullable Throwable failure, Class<?> type) {
        return failure != null && (type.isInstance(failure) || hasCause(failure.getCause(), type));
    }

    private Failure unreachable(String cause) {
        return Failure.of(
                ExitCode.NO_GATEWAY,
                Failure.GATEWAY_UNREACHABLE,
                "No gateway answers at %s (%s). Start one, or name another with --url or GATTWAY_URL."
                        .formatted(gateway, cause));
    }

    private static Failure noAnswer(String detail) {
        return Failure.of(ExitCode.NO_GATEWAY, Failure.NO_ANSWER, detail);
    }
}
