package io.gattway.contract;

import static io.gattway.contract.Twins.ADDRESS;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.QUESTION;
import static io.gattway.contract.Twins.REFUSING;
import static io.gattway.contract.Twins.REVERSED;
import static io.gattway.contract.Twins.SLOW;
import static io.gattway.contract.Twins.textAsHex;
import static io.gattway.contract.Twins.twin;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface SettingsContract extends UsesGateway {

    @Test
    default void storedSettingsTakeEffectWithNoClientUntilTheDeviceIsForgotten() {
        JsonNode adapter = client().get("/adapters").json().get(0);
        try (Inbox polled = client().sse("/events?type=polled");
                Inbox notified = client().sse("/events?type=notification")) {
            Client.Answer stored = client().send(
                            "PATCH",
                            DEVICE,
                            "{'alias':'twins','keepConnected':true,'adapter':'%s','watch':['%s',{'path':'%s','every':'1s'}]}"
                                    .formatted(adapter.get("name").asString(), HEART_RATE, twin(1)))
                    .expect(200);
            assertThat(stored.field("pinnedAdapter"))
                    .isEqualTo(adapter.get("address").asString());
            assertThat(polled.next().get("hex").asString()).isEqualTo(textAsHex("a1"));
            assertThat(notified.values(1)).containsExactly("0048");
        }
        assertThat(client().send("PATCH", "/devices/TWINS", "{'watch':null}")
                        .expect(200)
                        .field("keepConnected"))
                .isEqualTo("true");
        client().send("PATCH", "/devices/11:22:33:44:55:66", "{'alias':'Twins'}")
                .expectProblem(409, "settings-conflict");
        client().send("PATCH", "/devices/twins", "{'adapter':'hci9'}").expectProblem(404, "adapter-not-found");
        client().send("PATCH", "/devices/twins", "{'alias':'%s'}".formatted(ADDRESS.replace(":", "")))
                .expectProblem(400, "invalid-request");

        client().send("DELETE", "/devices/twins", "").expect(204);
        client().get("/devices/twins").expectProblem(404, "device-not-found");
        assertThat(metric("gattway_connections")).isZero();
    }

    @Test
    default void aSetupRunsBeforeAScheduledExchangeAndAFailedOneIsTold() {
        String steps = "[{'op':'read','path':'%s'},{'op':'exchange','path':'%s','hex':'0102','replyFrom':'%s'}]"
                .formatted(twin(3), QUESTION, REVERSED);
        try (Inbox polled = client().sse("/events?type=polled")) {
            client().send(
                            "PATCH",
                            DEVICE,
                            "{'setup':[{'op':'write','path':'%s','text':'up'}],'watch':[{'every':'1h','steps':%s}]}"
                                    .formatted(twin(3), steps))
                    .expect(200);
            assertThat(List.of(polled.next(), polled.next()))
                    .extracting(event -> event.get("hex").asString())
                    .containsExactly(textAsHex("up"), "0201");

            client().send("PATCH", DEVICE, "{'setup':[{'op':'read','path':'characteristics/dead'}],'watch':null}")
                    .expect(200);
            client().get(twin(3) + "/value").expectProblem(502, "setup-failed");
            client().send("DELETE", DEVICE + "/counter", "").expect(204);
        } finally {
            client().send("PUT", twin(3) + "/value?force=true", "{'text':'b1'}").expect(204);
            client().send("PATCH", DEVICE, "{'setup':null,'watch':null}").expect(200);
        }
    }

    @Test
    default void forceLeavesTheAnswerToTheDeviceExceptForASubscription() {
        String asCommand = QUESTION + "/exchange?mode=command";
        String question = "{'hex':'0102','replyFrom':'%s'}".formatted(REVERSED);
        client().send("POST", asCommand, question).expectProblem(405, "operation-not-supported");
        assertThat(client().send("POST", asCommand + "&force=true", question)
                        .expect(200)
                        .field("hex"))
                .isEqualTo("0201");

        client().get(HEART_RATE + "/value").expectProblem(405, "operation-not-supported");
        client().get(HEART_RATE + "/value?force=true").expect(200);
        assertThat(client().get(REFUSING + "/value?force=true")
                        .expectProblem(502, "att-error")
                        .field("attCode"))
                .isEqualTo("2");
        assertThat(client().send("PUT", SLOW + "/value?force=true", "{'hex':'01'}")
                        .expectProblem(502, "att-error")
                        .field("attCode"))
                .isEqualTo("3");
        assertThat(client().get(SLOW + "/notifications?force=true")
                        .expectProblem(405, "operation-not-supported")
                        .field("detail"))
                .contains("BlueZ refuses");
    }

    @Test
    default void aCacheResetGivesTheSameTable() {
        String layout = client().get(DEVICE + "/services").field("layout");
        client().send("DELETE", DEVICE + "/cache", "").expect(204);
        assertThat(client().get(DEVICE + "/services").field("layout")).isEqualTo(layout);
    }
}
