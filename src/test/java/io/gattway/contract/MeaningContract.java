package io.gattway.contract;

import static io.gattway.contract.Twins.ADDRESS;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.LONG;
import static io.gattway.contract.Twins.PRESENTED;
import static io.gattway.contract.Twins.SECRET;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.gatt.ErrorCode;
import io.gattway.json.Json;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface MeaningContract extends UsesGateway {

    @Test
    default void valuesComeWithTheirNamesAndMeaning() {
        assertThat(client().get(HEART_RATE).field("name")).isEqualTo("Heart Rate Measurement");
        try (Inbox beats = client().sse(HEART_RATE + "/notifications")) {
            assertThat(beats.skipTo("notification").get("decoded")).hasToString("{\"heartRate\":72}");
        }

        client().send("PUT", LONG + "/value", "{'value':-2,'format':'int16be'}").expect(204);
        client().send("PUT", LONG + "/value?format=uint8", "{'value':256}").expectProblem(400, "invalid-request");
        client().send("PUT", LONG + "/value", "{'value':1}").expectProblem(400, "invalid-request");
        assertThat(client().get(LONG + "/value?format=uint16be")
                        .json()
                        .at("/decoded/value")
                        .asInt())
                .isEqualTo(0xfffe);
        assertThat(client().get(LONG + "/value?format=uint8").field("decodeError"))
                .contains("has 2");
    }

    @Test
    default void aPresentationFormatEncodesAndDecodes() {
        client().send("PUT", PRESENTED + "/value", "{'value':-0.05}").expect(204);
        JsonNode value = client().get(PRESENTED + "/value").json();
        assertThat(value.get("hex").asString()).isEqualTo("fbff");
        assertThat(value.at("/decoded/value").asDouble()).isEqualTo(-0.05);
    }

    @Test
    default void aSnapshotGivesTheSimulatorTheSamePathsAndValues() {
        var copy = new Rig();
        copy.radio.add(
                Fixtures.device(client().get(DEVICE + "/snapshot").expect(200).text()));
        JsonNode original = client().get(DEVICE + "/services").json();

        assertThat(Description.JSON.readTree(
                        Json.write(copy.await(copy.gateway.attributes().describe(ADDRESS, CallOptions.DEFAULT)))))
                .isEqualTo(original);
        List<String> readable = original.get("services")
                .valueStream()
                .flatMap(service -> service.get("characteristics").valueStream())
                .filter(characteristic ->
                        characteristic.get("properties").toString().contains("\"read\""))
                .flatMap(characteristic -> characteristic.findValuesAsString("path").stream())
                .filter(path -> !path.equals(SECRET))
                .toList();
        assertThat(readable)
                .hasSizeGreaterThan(10)
                .allSatisfy(path -> assertThat(
                                copy.await(copy.read(ADDRESS, path.substring(DEVICE.length()), CallOptions.DEFAULT)))
                        .as(path)
                        .isEqualTo(client().read(path)));
        assertThat(copy.failureOf(copy.read(ADDRESS, SECRET.substring(DEVICE.length()), CallOptions.DEFAULT))
                        .code())
                .isEqualTo(ErrorCode.PAIRING_REQUIRED);
    }
}
