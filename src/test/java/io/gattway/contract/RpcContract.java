package io.gattway.contract;

import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.LONG;
import static io.gattway.contract.Twins.QUESTION;
import static io.gattway.contract.Twins.REVERSED;
import static io.gattway.contract.Twins.textAsHex;
import static io.gattway.contract.Twins.twin;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface RpcContract extends UsesGateway {

    @Test
    default void everyMethodAnswersAsItsRouteDoes() {
        try (Inbox socket = client().webSocket("/ws")) {
            assertThat(socket.call("connect", "{'path':'%s'}".formatted(DEVICE))
                            .get("state")
                            .asString())
                    .isEqualTo("connected");
            assertThat(socket.call("write", "{'path':'%s','text':'hi'}".formatted(LONG))
                            .isNull())
                    .isTrue();
            assertThat(socket.call("read", "{'path':'%s','offset':1}".formatted(LONG))
                            .get("hex")
                            .asString())
                    .isEqualTo("69");
            assertThat(socket.call(
                                    "exchange",
                                    "{'path':'%s','hex':'0102','replyFrom':'%s'}".formatted(QUESTION, REVERSED))
                            .get("hex")
                            .asString())
                    .isEqualTo("0201");
            assertThat(socket.call("batch", "{'path':'%s','steps':[{'op':'read','path':'%s'}]}".formatted(DEVICE, LONG))
                            .at("/results/0/hex")
                            .asString())
                    .isEqualTo("6869");
            assertThat(socket.call("disconnect", "{'path':'%s'}".formatted(DEVICE))
                            .get("state")
                            .asString())
                    .isEqualTo("disconnected");
        }
    }

    @Test
    default void writesKeepTheOrderInWhichTheyWereSent() {
        try (Inbox socket = client().webSocket("/ws")) {
            socket.call("subscribe", "{'path':'%s'}".formatted(REVERSED));
            socket.next("subscribed");
            List<String> values =
                    IntStream.range(0, 50).mapToObj("%02x"::formatted).toList();
            List<Integer> ids = values.stream()
                    .map(hex -> socket.request("write", "{'path':'%s','hex':'%s'}".formatted(QUESTION, hex)))
                    .toList();

            assertThat(ids).allMatch(id -> socket.replyTo(id).has("result"));
            assertThat(socket.values(50)).isEqualTo(values);
        }
    }

    @Test
    default void subscriptionsOnOneSocketAreToldApartAndEndOneByOne() {
        try (Inbox socket = client().webSocket("/ws")) {
            String reversed = socket.call("subscribe", "{'path':'%s'}".formatted(REVERSED))
                    .get("subscription")
                    .asString();
            String writes = socket.call("subscribe", "{'path':'/api/v1/events','type':['written']}")
                    .get("subscription")
                    .asString();
            assertThat(socket.next("subscribed").get("subscription").asString()).isEqualTo(reversed);

            socket.call("unsubscribe", "{'subscription':'%s'}".formatted(reversed));
            for (int i = 0; i < 2; i++) {
                client().write(QUESTION, "01");
                assertThat(socket.next("written").get("subscription").asString())
                        .isEqualTo(writes);
            }
        }
        eventually(() -> assertThat(metric("gattway_subscribers")).isZero());
    }

    @Test
    default void aBadFrameGetsAnErrorAndTheSocketLivesOn() {
        Map<String, Integer> frames = Map.of(
                "{",
                -32700,
                "[".repeat(1000),
                -32700,
                "7",
                -32600,
                "[]",
                -32600,
                "{'id':1,'method':'read'}",
                -32600,
                "{'jsonrpc':'2.0','id':{},'method':'read'}",
                -32600,
                "{'jsonrpc':'2.0','id':1,'method':'raed'}",
                -32601,
                "{'jsonrpc':'2.0','id':1,'method':'read','params':[]}",
                -32602,
                "{'jsonrpc':'2.0','id':1,'method':'read','params':{'path':'%s','ofset':1}}".formatted(LONG),
                -32602,
                "{'jsonrpc':'2.0','id':1,'method':'read','params':{'path':'%s'}}".formatted(HEART_RATE),
                -32000);
        try (Inbox socket = client().webSocket("/ws")) {
            frames.forEach((frame, code) -> {
                socket.send(frame);
                JsonNode error = socket.message();
                Description.checkRpc("error", error);
                assertThat(error.at("/error/code").asInt()).as(frame).isEqualTo(code);
            });
            assertThat(socket.call("read", "{'path':'%s'}".formatted(twin(0)))
                            .get("hex")
                            .asString())
                    .isEqualTo(textAsHex("a0"));
        }
    }

    @Test
    default void anArrayOfRequestsGetsAnArrayOfRepliesBeforeItsEvents() {
        try (Inbox socket = client().webSocket("/ws")) {
            socket.send(
                    ("[{'jsonrpc':'2.0','id':'s','method':'subscribe','params':{'path':'%s'}},{'jsonrpc':'2.0','method':'write','params':{'path':'%2$s','hex':'33'}},"
                                    + "{'jsonrpc':'2.0','id':'r','method':'read','params':{'path':'%2$s'}}]")
                            .formatted(REVERSED, LONG));

            JsonNode replies = socket.message();
            assertThat(replies.findValuesAsString("id")).containsExactly("s", "r");
            assertThat(replies.at("/1/result/hex").asString()).isEqualTo("33");
            socket.next("subscribed");
        }
    }

    @Test
    default void aSubscriptionToADeviceHoldsItsLinkUntilTheSocketCloses() {
        try (Inbox socket = client().webSocket("/ws")) {
            socket.call("subscribe", "{'path':'%s'}".formatted(DEVICE));
            assertThat(socket.next("connection").get("state").asString()).isEqualTo("connected");
            assertThat(socket.call("ping", "{}").isNull()).isTrue();
            assertThat(client().get(DEVICE + "/connection").field("held")).isEqualTo("true");
        }
        eventually(() ->
                assertThat(client().get(DEVICE + "/connection").field("held")).isEqualTo("false"));
    }
}
