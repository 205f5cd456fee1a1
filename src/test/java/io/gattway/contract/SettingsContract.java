package io.gattway.contract;

import static io.gattway.contract.Twins.ADDRESS;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.textAsHex;
import static io.gattway.contract.Twins.twin;
import static org.assertj.core.api.Assertions.assertThat;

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
        assertThat(client().metric("gattway_connections")).isZero();
    }

    @Test
    default void aCacheResetGivesTheSameTable() {
        String layout = client().get(DEVICE + "/services").field("layout");
        client().send("DELETE", DEVICE + "/cache", "").expect(204);
        assertThat(client().get(DEVICE + "/services").field("layout")).isEqualTo(layout);
    }
}
