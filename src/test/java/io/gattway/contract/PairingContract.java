package io.gattway.contract;

import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.SECRET;
import static io.gattway.contract.Twins.textAsHex;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface PairingContract extends UsesGateway {

    /** A device that kept its keys would ask to pair on every link from then on. */
    void eraseDevicesKeys();

    @Test
    default void anEncryptedValueOpensOnlyAfterNumericComparison() {
        client().get(SECRET + "/value").expectProblem(409, "pairing-required");
        try (Inbox events = client().sse("/events?type=pairing")) {
            CompletableFuture<Client.Answer> pairing = client().sendAsync("PUT", DEVICE + "/pairing", "");
            JsonNode prompt = events.next();
            JsonNode request = client().get("/pairing-requests").json().get(0);
            assertThat(request.get("kind").asString()).isEqualTo("confirm-passkey");
            assertThat(request.get("passkey").asString())
                    .matches("\\d{6}")
                    .isEqualTo(prompt.get("passkey").asString());

            client().send("PUT", "/pairing-requests/" + prompt.get("request").asString(), "{'accept':true}")
                    .expect(204);
            assertThat(pairing.join().expect(200).field("paired")).isEqualTo("true");
            assertThat(events.next().get("state").asString()).isEqualTo("paired");
        }
        client().send("PUT", DEVICE + "/pairing", "").expect(200);
        assertThat(client().read(SECRET)).isEqualTo(textAsHex("secret"));

        client().send("DELETE", DEVICE + "/pairing", "").expect(204);
        eraseDevicesKeys();
        assertThat(client().get(DEVICE).field("paired")).isEqualTo("false");
    }
}
