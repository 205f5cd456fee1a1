package io.gattway.web.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.events.Event;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.web.response.Problem;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Builds the messages of JSON-RPC 2.0 that the gateway sends. */
final class RpcReply {

    static final int PARSE_ERROR = -32700;
    static final int INVALID_REQUEST = -32600;
    static final int METHOD_NOT_FOUND = -32601;

    private static final int INVALID_PARAMS = -32602;
    private static final int INTERNAL_ERROR = -32603;
    private static final int CALL_FAILED = -32000;

    record Success(
            String jsonrpc, @Nullable JsonNode id, @Nullable Object result) {}

    record Failure(String jsonrpc, @Nullable JsonNode id, Cause error) {}

    record Cause(int code, String message, Map<String, Object> data) {}

    private record Id(@Nullable JsonNode id) {}

    private RpcReply() {}

    static Success success(@Nullable JsonNode id, @Nullable Object result) {
        return new Success("2.0", id, result);
    }

    static Failure failure(@Nullable JsonNode id, GattException failure) {
        int code = switch (failure.code()) {
            case INVALID_REQUEST -> INVALID_PARAMS;
            case INTERNAL_ERROR -> INTERNAL_ERROR;
            default -> CALL_FAILED;
        };
        return failure(id, code, failure);
    }

    static Failure failure(@Nullable JsonNode id, int code, GattException failure) {
        return new Failure("2.0", id, new Cause(code, failure.detail(), new Problem(failure).document()));
    }

    static Failure invalid(@Nullable JsonNode id, String detail) {
        return failure(id, INVALID_REQUEST, GattException.invalid(detail));
    }

    /** For a message that is not even parsed, whose client must still learn which calls were not made. */
    static Object refusal(byte[] message, GattException cause, int maxArray) {
        List<Failure> failures;
        try {
            failures = Json.skim(message, Id.class).stream()
                    .limit(maxArray)
                    .filter(request -> request != null && request.id() != null)
                    .map(request -> failure(request.id(), cause))
                    .toList();
        } catch (GattException unreadable) {
            failures = List.of();
        }
        if (failures.isEmpty()) {
            return failure(null, cause);
        }
        return isArray(message) ? failures : failures.get(0);
    }

    private static boolean isArray(byte[] json) {
        int at = 0;
        while (json[at] != '[' && json[at] != '{') {
            at++;
        }
        return json[at] == '[';
    }

    /** Wraps the event's JSON, which all its clients share, without parsing it again. */
    static Function<Event, byte[]> events(String subscription) {
        byte[] head = ("{\"jsonrpc\":\"2.0\",\"method\":\"event\",\"params\":{\"subscription\":\"" + subscription
                        + "\",")
                .getBytes(UTF_8);
        return event -> ByteBuffer.allocate(head.length + event.json().length)
                .put(head)
                .put(event.json(), 1, event.json().length - 1)
                .put((byte) '}')
                .array();
    }
}
