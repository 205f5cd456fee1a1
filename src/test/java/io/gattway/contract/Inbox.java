package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** The messages of one stream or socket, in order. */
public final class Inbox implements AutoCloseable {

    private static final JsonNode END = StringNode.valueOf("the stream ended");
    private static final JsonNode BROKEN = StringNode.valueOf("the stream broke");

    private final BlockingQueue<JsonNode> messages = new LinkedBlockingQueue<>();
    private final Map<Integer, JsonNode> replies = new HashMap<>();
    private final Map<Integer, String> methods = new HashMap<>();
    private final Deque<JsonNode> eventsPassedOver = new ArrayDeque<>();
    private final CompletableFuture<Integer> closeStatus = new CompletableFuture<>();
    private Closeable source;
    private WebSocket socket;

    static Inbox ofServerSentEvents(HttpResponse<InputStream> response) {
        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).contains("text/event-stream");
        var inbox = new Inbox();
        inbox.source = response.body();
        var reader = new Thread(() -> inbox.readEvents(response.body()));
        reader.setDaemon(true);
        reader.start();
        return inbox;
    }

    private void readEvents(InputStream body) {
        try (var lines = new BufferedReader(new InputStreamReader(body, UTF_8))) {
            Map<String, String> fields = new HashMap<>();
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.contains(": ")) {
                    fields.put(line.substring(0, line.indexOf(':')), line.substring(line.indexOf(':') + 2));
                } else if (line.isEmpty() && !fields.isEmpty()) {
                    JsonNode event = Description.JSON.readTree(fields.get("data"));
                    boolean agrees = event.get("id").asString().equals(fields.get("id"))
                            && event.get("type").asString().equals(fields.get("event"));
                    messages.add(agrees ? event : BROKEN);
                    fields.clear();
                }
            }
            messages.add(END);
        } catch (IOException e) {
            messages.add(BROKEN);
        }
    }

    static Inbox ofWebSocket(WebSocket.Builder builder, URI uri) {
        var inbox = new Inbox();
        var text = new StringBuilder();
        inbox.socket = builder.buildAsync(uri, new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
                        text.append(part);
                        if (last) {
                            inbox.messages.add(Description.JSON.readTree(text.toString()));
                            text.setLength(0);
                        }
                        return WebSocket.Listener.super.onText(socket, part, last);
                    }

                    @Override
                    public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
                        inbox.closeStatus.complete(status);
                        inbox.messages.add(status == 1001 ? END : BROKEN);
                        return null;
                    }
                })
                .join();
        inbox.source = inbox.socket::abort;
        return inbox;
    }

    /** The next message, whatever it is. */
    public JsonNode message() {
        try {
            JsonNode message = messages.poll(Client.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            assertThat(message).as("the next message").isNotNull();
            return message;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public JsonNode next() {
        JsonNode message = eventsPassedOver.isEmpty() ? message() : eventsPassedOver.remove();
        if (message.has("jsonrpc")) {
            Description.checkRpc("event", message);
            return message.get("params");
        }
        Description.checkEvent(message);
        return message;
    }

    /** The next event, which must be of this type. */
    public JsonNode next(String type) {
        JsonNode event = next();
        assertThat(event.get("type").asString()).as("%s", event).isEqualTo(type);
        return event;
    }

    /** Passes over events of other types. */
    public JsonNode skipTo(String type) {
        return Stream.generate(this::next)
                .filter(event -> event.get("type").asString().equals(type))
                .findFirst()
                .orElseThrow();
    }

    public List<String> values(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> next("notification").get("hex").asString())
                .toList();
    }

    public void expectCleanEnd() {
        assertThat(Stream.generate(this::message).filter(JsonNode::isString).findFirst())
                .contains(END);
    }

    public void send(String json) {
        socket.sendText(json.replace('\'', '"'), true).join();
    }

    /** Begins a message. The gateway may close the socket meanwhile. */
    void sendUnfinished(String text) {
        socket.sendText(text, false).exceptionally(closed -> socket).join();
    }

    CompletableFuture<Void> whenClosedWith(int status) {
        return closeStatus.thenAccept(actual -> assertThat(actual).isEqualTo(status));
    }

    /** Sends a JSON-RPC request, and gives its id. */
    public int request(String method, String params) {
        int id = methods.size();
        methods.put(id, method);
        send("{'jsonrpc':'2.0','id':%d,'method':'%s','params':%s}".formatted(id, method, params));
        return id;
    }

    public JsonNode replyTo(int id) {
        while (!replies.containsKey(id)) {
            JsonNode message = message();
            if (message.has("method")) {
                eventsPassedOver.add(message);
            } else {
                replies.put(message.required("id").asInt(), message);
            }
        }
        JsonNode reply = replies.get(id);
        Description.checkRpc(reply.has("error") ? "error" : methods.get(id) + "Result", reply);
        return reply;
    }

    public JsonNode call(String method, String params) {
        JsonNode reply = replyTo(request(method, params));
        assertThat(reply.has("result")).as("%s", reply).isTrue();
        return reply.get("result");
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
