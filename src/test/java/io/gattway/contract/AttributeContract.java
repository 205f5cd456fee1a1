package io.gattway.contract;

import static io.gattway.contract.Twins.COUNTER;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.LONG;
import static io.gattway.contract.Twins.PRESENTED;
import static io.gattway.contract.Twins.REFUSING;
import static io.gattway.contract.Twins.SECONDARY;
import static io.gattway.contract.Twins.textAsHex;
import static io.gattway.contract.Twins.twin;
import static io.gattway.contract.Twins.uuid;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

interface AttributeContract extends UsesGateway {

    @Test
    default void writingOneTwinChangesOnlyThatOne() {
        double writes = metric("gattway_operations_seconds_count{kind=\"write\",outcome=\"success\"}");
        client().write(twin(2), "ff");
        List<String> values = IntStream.range(0, 4)
                .mapToObj(number -> client().read(twin(number)))
                .toList();
        client().write(twin(2), textAsHex("b0"));

        assertThat(values).containsExactly(textAsHex("a0"), textAsHex("a1"), "ff", textAsHex("b1"));
        assertThat(metric("gattway_operations_seconds_count{kind=\"write\",outcome=\"success\"}"))
                .isEqualTo(writes + 2);
    }

    @Test
    default void everySpellingReachesTheSameTwin() {
        int handle = client().get(twin(3)).json().get("handle").asInt();
        String bare = uuid(0x11).replace("-", "").toUpperCase(Locale.ROOT);
        for (String path : List.of(
                "/devices/00-aa-01-01-00-01/characteristics/" + uuid(0x11) + ":3",
                "/devices/00aa01010001/characteristics/0x" + bare + "@" + handle,
                "/devices/00%3AAA%3A01%3A01%3A00%3A01/characteristics/%7B" + uuid(0x11) + "%7D%3A3",
                "/devices/00_AA_01_01_00_01/services/" + uuid(0x10) + ":1/characteristics/" + bare + "@0x"
                        + Integer.toHexString(handle))) {
            Client.Answer answer = client().get(path + "/value").expect(200);
            assertThat(answer.field("path")).isEqualTo(twin(3));
            assertThat(answer.field("hex")).isEqualTo(textAsHex("b1"));
        }
        assertThat(client().read(twin(3) + "/descriptors/00002901-0000-1000-8000-00805F9B34FB"))
                .isEqualTo(textAsHex("label b1"));
    }

    @Test
    default void anAmbiguousOrWrongPathIsNeverGuessed() {
        JsonNode candidates = client().send("PUT", DEVICE + "/characteristics/" + uuid(0x11) + "/value", "{'hex':'00'}")
                .expectProblem(409, "ambiguous-attribute")
                .json()
                .get("candidates");
        assertThat(candidates.valueStream().map(JsonNode::asString))
                .containsExactly(twin(0), twin(1), twin(2), twin(3));

        int otherHandle = client().get(COUNTER).json().get("handle").asInt();
        client().get(DEVICE + "/characteristics/" + uuid(0x11) + "@" + otherHandle + "/value")
                .expectProblem(404, "attribute-not-found");
        client().get(DEVICE + "/characteristics/" + uuid(0x11) + ":4/value").expectProblem(404, "attribute-not-found");
    }

    @Test
    default void everyListedPathAnswersWithItsAttribute() {
        JsonNode table = client().get(DEVICE + "/services").expect(200).json();

        assertThat(table.findValues("handle")).extracting(JsonNode::asInt).isSorted();
        assertThat(table.findValuesAsString("path"))
                .hasSizeGreaterThan(20)
                .doesNotHaveDuplicates()
                .allSatisfy(path ->
                        assertThat(client().get(path).expect(200).field("path")).isEqualTo(path));
    }

    @Test
    default void anIncludedSecondaryServiceIsListedAndLinked() {
        assertThat(client().get(SECONDARY).expect(200).field("primary")).isEqualTo("false");
        assertThat(client().get(DEVICE + "/services/" + uuid(0x20))
                        .json()
                        .get("includes")
                        .valueStream()
                        .map(JsonNode::asString))
                .containsExactly(SECONDARY);
    }

    @Test
    default void writingOneOfTwoDescriptorsChangesOnlyThatOne() {
        String labels = PRESENTED + "/descriptors/2901";
        client().get(labels + "/value").expectProblem(409, "ambiguous-attribute");
        client().write(labels + ":1", "ff");
        assertThat(List.of(client().read(labels + ":0"), client().read(labels + ":1")))
                .containsExactly(textAsHex("d0"), "ff");
    }

    @Test
    default void aStaleLayoutTouchesNothing() {
        String layout = client().get(DEVICE + "/services").field("layout");
        client().send("PUT", twin(0) + "/value", "{\"hex\":\"00\"}".getBytes(UTF_8), "Gatt-Layout", "stale")
                .expectProblem(412, "layout-changed");
        assertThat(client().get(twin(0) + "/value", "Gatt-Layout", layout).field("hex"))
                .isEqualTo(textAsHex("a0"));
    }

    @Test
    default void longValuesOffsetsAndRawBytes() {
        byte[] value = new byte[500];
        new Random(5).nextBytes(value);
        client().send("PUT", LONG + "/value", value, "Content-Type", "application/octet-stream")
                .expect(204);
        assertThat(client().get(LONG + "/value", "Accept", "application/octet-stream")
                        .http()
                        .body())
                .isEqualTo(value);

        client().send("PUT", LONG + "/value?offset=498", "{'base64':'AQID'}").expect(204);
        assertThat(client().get(LONG + "/value?offset=497").field("hex")).isEqualTo("%02x010203".formatted(value[497]));
        client().send("PUT", LONG + "/value", new byte[513], "Content-Type", "application/octet-stream")
                .expectProblem(413, "value-too-long");
    }

    @Test
    default void threeWriteModesAndTheEmptyValue() {
        client().send("PUT", LONG + "/value?mode=reliable", "{'hex':'0x0A 0x0B'}")
                .expect(204);
        assertThat(client().read(LONG)).isEqualTo("0a0b");
        client().send("PUT", LONG + "/value?mode=request", "{'hex':''}").expect(204);
        assertThat(client().read(LONG)).isEmpty();

        client().send("PUT", twin(1) + "/value?mode=command", "{'text':'é'}").expect(204);
        assertThat(client().read(twin(1))).isEqualTo("c3a9");
        client().write(twin(1), textAsHex("a1"));
    }

    @Test
    default void whatThePropertiesRuleOutIsNotSent() {
        assertThat(client().send("PUT", COUNTER + "/value?mode=command", "{'hex':'00'}")
                        .expectProblem(405, "operation-not-supported")
                        .field("outcome"))
                .isEqualTo("not-sent");
        client().send("PUT", twin(0) + "/value?mode=reliable", "{'hex':'00'}")
                .expectProblem(405, "operation-not-supported");
        client().send("PUT", COUNTER + "/descriptors/2902/value", "{'hex':'0100'}")
                .expectProblem(405, "operation-not-supported");
        client().get(HEART_RATE + "/value").expectProblem(405, "operation-not-supported");
        client().get(twin(0) + "/notifications").expectProblem(405, "operation-not-supported");
    }

    @Test
    default void aRefusalHasItsAttCode() {
        Client.Answer refusal =
                client().send("PUT", REFUSING + "/value", "{'hex':'00'}").expectProblem(502, "att-error");
        assertThat(refusal.json().get("attCode").asInt()).isEqualTo(0x80);
        assertThat(refusal.field("outcome")).isEqualTo("rejected");
    }
}
