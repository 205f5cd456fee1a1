package io.gattway.contract;

import static io.gattway.contract.Twins.ADDRESS;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.twin;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface DeviceContract extends UsesGateway {

    @Test
    default void listsAdaptersAndIsHealthy() {
        JsonNode adapter = client().get("/adapters").expect(200).json().get(0);

        assertThat(adapter.get("powered").asBoolean()).isTrue();
        assertThat(client().get("/adapters/" + adapter.get("name").asString()).field("address"))
                .isEqualTo(adapter.get("address").asString());
        assertThat(client().get("/actuator/health").expect(200).field("status")).isEqualTo("UP");
        client().get("/adapters/hci9").expectProblem(404, "adapter-not-found");
    }

    @Test
    default void scansAndFilters() {
        disconnect();
        assertThat(client().get("/devices?scan=1s&service=0x180D&manufacturer=FFFF&state=disconnected&paired=false")
                        .text())
                .contains(ADDRESS);
        for (String filter : List.of(
                "service=180f", "manufacturer=004c", "name=nobody", "minRssi=0", "state=connected", "paired=true")) {
            assertThat(client().get("/devices?" + filter).text()).as(filter).isEqualTo("[]");
        }
        assertThat(client().get("/devices/00aa01010001")
                        .json()
                        .at("/advertisement/manufacturerData/ffff")
                        .asString())
                .isEqualTo("0102");
    }

    @Test
    default void streamsAdvertisementsAndScansOnlyMeanwhile() {
        disconnect();
        eventually(() -> assertThat(metric("gattway_adapter_scanning")).isZero());
        try (Inbox heard = client().sse("/advertisements?manufacturer=ffff&device=" + ADDRESS)) {
            JsonNode report = heard.next("advertisement");
            assertThat(report.at("/manufacturerData/ffff").asString()).isEqualTo("0102");
            assertThat(report.at("/decoded/temperature").asDouble()).isEqualTo(21.5);
            assertThat(metric("gattway_adapter_scanning")).isOne();
        }
        eventually(() -> assertThat(metric("gattway_adapter_scanning")).isZero());
    }

    @Test
    default void thinsAdvertisementsOnRequest() {
        disconnect();
        client().get("/advertisements?interval=2h").expectProblem(400, "invalid-request");
        String route = "/advertisements?manufacturer=ffff&device=" + ADDRESS;
        try (Inbox thinned = client().sse(route + "&interval=1s")) {
            // The first reports may each bring a new part.
            Instant first =
                    Instant.parse(thinned.next("advertisement").get("at").asString());
            Instant last = first;
            for (int i = 0; i < 3; i++) {
                last = Instant.parse(thinned.next("advertisement").get("at").asString());
            }
            assertThat(Duration.between(first, last)).isGreaterThanOrEqualTo(Duration.ofMillis(990));
        }
    }

    @Test
    default void holdsAndDropsALink() {
        disconnect();
        try (Inbox events = client().sse("/events?type=connection")) {
            JsonNode held =
                    client().send("PUT", DEVICE + "/connection", "").expect(200).json();
            assertThat(held.get("mtu").asInt()).isEqualTo(517);
            assertThat(held.get("held").asBoolean()).isTrue();
            assertThat(metric("gattway_connections")).isOne();

            assertThat(client().send("DELETE", DEVICE + "/connection", "").field("reason"))
                    .isEqualTo("requested");
            assertThat(Stream.generate(events::next)
                            .limit(4)
                            .map(event -> event.get("state").asString()))
                    .containsExactly("connecting", "connected", "disconnecting", "disconnected");
        }
    }

    @Test
    default void aDeviceThatIsNotThereIsNotFound() {
        client().get("/devices/11:22:33:44:55:66/services?timeout=500ms").expectProblem(404, "device-not-found");
        client().get("/devices/11:22:33:44:55:66").expectProblem(404, "device-not-found");
    }

    private void disconnect() {
        client().read(twin(0));
        eventually(() -> assertThat(metric("gattway_subscribers")).isZero());
        assertThat(client().send("DELETE", DEVICE + "/connection", "").field("state"))
                .isEqualTo("disconnected");
    }
}
