package io.gattway.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A request to the API, as it is put together. An option that is null is left to the gateway's default. */
public final class ApiRequest {

    private static final Duration DEFAULT_TIMEOUT = ofSeconds(30);
    /** The gateway's own timeout says more than ours, so it gets the time to arrive. */
    private static final Duration GRACE = ofSeconds(10);

    private final String method;
    private final String path;
    private final StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    private final Map<String, String> headers = new LinkedHashMap<>();
    private BodyPublisher body = BodyPublishers.noBody();
    private Duration longest = DEFAULT_TIMEOUT;

    /** The path is the part after {@code /api/v1}. */
    public ApiRequest(String method, String path) {
        this.method = method;
        this.path = path;
    }

    public static ApiRequest get(String path) {
        return new ApiRequest("GET", path);
    }

    public static ApiRequest put(String path) {
        return new ApiRequest("PUT", path);
    }

    public static ApiRequest post(String path) {
        return new ApiRequest("POST", path);
    }

    public static ApiRequest patch(String path) {
        return new ApiRequest("PATCH", path);
    }

    public static ApiRequest delete(String path) {
        return new ApiRequest("DELETE", path);
    }

    public ApiRequest with(String parameter, @Nullable Object value) {
        if (value != null) {
            String text = value instanceof Duration time
                    ? Text.of(time)
                    : value instanceof Enum<?> constant ? Text.of(constant) : value.toString();
            query.add(parameter + "=" + encode(text));
        }
        return this;
    }

    /** A parameter that says how long the gateway may take. */
    public ApiRequest lasting(String parameter, @Nullable Duration time) {
        longest = requireNonNullElse(time, longest);
        return with(parameter, time);
    }

    public ApiRequest within(@Nullable Duration timeout) {
        return lasting("timeout", timeout);
    }

    /** For a call that the gateway answers at once, and that takes no timeout of its own. */
    public ApiRequest givingUpAfter(Duration time) {
        longest = time.minus(GRACE);
        return this;
    }

    public ApiRequest header(String name, @Nullable String value) {
        if (value != null) {
            headers.put(name, value);
        }
        return this;
    }

    public ApiRequest sending(JsonNode json) {
        body = BodyPublishers.ofString(json.toString());
        return header("Content-Type", "application/json");
    }

    public ApiRequest sending(Bytes bytes) {
        body = BodyPublishers.ofByteArray(bytes.toArray());
        return header("Content-Type", "application/octet-stream");
    }

    Duration patience() {
        return longest.plus(GRACE);
    }

    HttpRequest to(Endpoint gateway) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(gateway.url() + "/api/v1" + path + query))
                .method(method, body);
        headers.forEach(request::header);
        if (gateway.token() != null) {
            request.header("Authorization", "Bearer " + gateway.token());
        }
        return request.build();
    }

    CompletableFuture<WebSocket> upgrade(Endpoint gateway, WebSocket.Builder socket, WebSocket.Listener listener) {
        HttpRequest request = to(gateway);
        request.headers().map().forEach((name, values) -> values.forEach(value -> socket.header(name, value)));
        return socket.buildAsync(URI.create(request.uri().toString().replaceFirst("(?i)^http", "ws")), listener);
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
