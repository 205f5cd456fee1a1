package io.gattway.contract;

import static io.gattway.contract.Twins.COUNTER;
import static io.gattway.contract.Twins.COUNT_TO;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.LONG;
import static io.gattway.contract.Twins.QUESTION;
import static io.gattway.contract.Twins.REFUSING;
import static io.gattway.contract.Twins.REVERSED;
import static io.gattway.contract.Twins.SLOW;
import static io.gattway.contract.Twins.counting;
import static io.gattway.contract.Twins.textAsHex;
import static io.gattway.contract.Twins.twin;
import static io.gattway.contract.Twins.uuid;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface ConversationContract extends UsesGateway {

    @Test
    default void concurrentExchangesGetTheirOwnReplies() {
        List<CompletableFuture<Client.Answer>> calls = IntStream.range(0, 12)
                .mapToObj(i -> client().sendAsync(
                                "POST",
                                QUESTION + "/exchange",
                                "{'hex':'%02xff','replyFrom':'%s'}".formatted(i, uuid(0x24))))
                .toList();

        for (int i = 0; i < calls.size(); i++) {
            assertThat(calls.get(i).join().expect(200).field("hex")).isEqualTo("ff%02x".formatted(i));
        }
    }

    @Test
    default void aReplyOfSeveralPacketsEndsByLengthDelimiterOrSilence() {
        for (String until : List.of("{'length':12}", "{'delimiter':'02000000'}", "{'quiet':'1s'}")) {
            Client.Answer reply = client().send(
                            "POST",
                            COUNT_TO + "/exchange",
                            "{'hex':'03','replyFrom':'%s','until':%s}".formatted(COUNTER, until));
            assertThat(reply.expect(200).field("hex")).as(until).isEqualTo(String.join("", counting(3)));
        }
    }

    @Test
    default void aBatchGivesItsResultsOrSaysWhichStepsRan() {
        String steps =
                "{'op':'write','path':'%1$s','hex':'07'},{'op':'delay','duration':'10ms'},{'op':'read','path':'%1$s'}"
                        .formatted(LONG);
        JsonNode results = client().send("POST", DEVICE + "/batch", "{'steps':[" + steps + "]}")
                .expect(200)
                .json()
                .get("results");
        assertThat(results.get(2).get("hex").asString()).isEqualTo("07");

        JsonNode failure = client().send(
                        "POST",
                        DEVICE + "/batch",
                        "{'steps':[%s,{'op':'write','path':'%s','hex':'00'},{'op':'write','path':'%s','hex':'08'}]}"
                                .formatted(steps, REFUSING, LONG))
                .expectProblem(502, "att-error")
                .json();
        assertThat(failure.get("step").asInt()).isEqualTo(3);
        assertThat(failure.get("results")).hasSize(3);
        assertThat(client().read(LONG)).isEqualTo("07");
    }

    @Test
    default void aChunkedBodyArrivesInOrderAndShowsProgress() {
        try (Inbox reversed = client().sse(REVERSED + "/notifications");
                Inbox progress = client().sse("/events?type=progress,written")) {
            reversed.next("subscribed");
            client().send("PUT", QUESTION + "/value?chunk=2&pace=50ms", "{'hex':'0102030405'}")
                    .expect(204);

            assertThat(reversed.values(3)).containsExactly("0201", "0403", "05");
            assertThat(progress.next("progress").get("bytesTotal").asInt()).isEqualTo(5);
            assertThat(progress.skipTo("written").get("bytes").asInt()).isEqualTo(5);
        }
    }

    @Test
    default void automaticChunksFitTheLink() {
        byte[] body = new byte[20 * 509 + 7];
        Arrays.fill(body, (byte) 0x5a);
        for (String mode : List.of("request", "command")) {
            client().send(
                            "PUT",
                            twin(0) + "/value?chunk=auto&mode=" + mode,
                            body,
                            "Content-Type",
                            "application/octet-stream")
                    .expect(204);
            assertThat(client().read(twin(0))).isEqualTo("5a".repeat(7));
            client().write(twin(0), textAsHex("a0"));
        }
    }

    @Test
    default void behindASlowReadPrioritiesDeadlinesAndLatestApply() {
        client().write(LONG, "00");
        try (Inbox socket = client().webSocket("/ws")) {
            socket.request("read", "{'path':'%s'}".formatted(SLOW));
            int expired = socket.request("write", "{'path':'%s','hex':'ee','timeout':'100ms'}".formatted(twin(0)));
            int replaced = socket.request("write", "{'path':'%s','hex':'01','latest':true}".formatted(LONG));
            int last = socket.request("write", "{'path':'%s','hex':'02','latest':true}".formatted(LONG));
            int urgent = socket.request("read", "{'path':'%s','priority':'high'}".formatted(LONG));

            assertThat(socket.replyTo(expired).at("/error/data/outcome").asString())
                    .isEqualTo("not-sent");
            assertThat(socket.replyTo(replaced).at("/result/superseded").asBoolean())
                    .isTrue();
            assertThat(socket.replyTo(urgent).at("/result/hex").asString()).isEqualTo("00");
            assertThat(socket.replyTo(last).get("result").isNull()).isTrue();
        }
        assertThat(List.of(client().read(LONG), client().read(twin(0)))).containsExactly("02", textAsHex("a0"));
    }

    @Test
    default void maxAgeGivesTheEarlierReading() {
        String at = client().get(twin(1) + "/value").field("at");
        assertThat(client().get(twin(1) + "/value?maxAge=1h").field("at")).isEqualTo(at);
    }
}
