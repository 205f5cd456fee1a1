package io.gattway.mqtt.request;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The JSON-RPC messages that only MQTT needs. */
final class Replies {

    private Replies() {}

    /** The first answer again, marked so that a client which meant a new command can tell. */
    static byte[] repeated(Bytes first) {
        JsonNode reply = Json.readOwn(first.toArray());
        partsOf(reply).forEach(each -> ((ObjectNode) each).put("redelivered", true));
        return Json.write(reply);
    }

    /** Those that the reply's calls have opened. */
    static List<String> subscriptionsIn(Bytes reply) {
        return partsOf(Json.readOwn(reply.toArray()))
                .flatMap(each -> each.path("result").path("subscription").stringValueOpt().stream())
                .toList();
    }

    /** Absent for an array. */
    static @Nullable JsonNode idOf(Bytes reply) {
        return reply.at(0) == '{' ? Json.readOwn(reply.toArray()).get("id") : null;
    }

    private static Stream<JsonNode> partsOf(JsonNode reply) {
        return reply.isArray() ? reply.valueStream() : Stream.of(reply);
    }

    /** Whether the reply to one call says that nothing has reached the device. */
    static boolean saysNotSent(Bytes reply) {
        JsonNode problem = Json.readOwn(reply.toArray()).path("error").path("data");
        return problem.path("outcome").asString("").equals(Text.of(Outcome.NOT_SENT))
                && problem.path("results").isEmpty();
    }

    /** A socket's client sees its socket close. This tells an MQTT client the same. */
    static byte[] ended(String subscription, GattException cause) {
        ObjectNode message =
                JsonNodeFactory.instance.objectNode().put("jsonrpc", "2.0").put("method", "ended");
        message.putObject("params")
                .put("subscription", subscription)
                .put("code", Text.of(cause.code()))
                .put("detail", cause.detail());
        return Json.write(message);
    }
}
