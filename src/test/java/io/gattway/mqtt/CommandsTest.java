package io.gattway.mqtt;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.gattway.device.DeviceSettings;
import io.gattway.device.Watch;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.mqtt.broker.Received;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.LogLines;
import io.gattway.testing.Rig;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CommandsTest extends BridgeTest {

    private static final String RPC = "gattway/rpc";
    private static final String REPLIES = "gattway/rpc/reply";
    private static final String VALUES = "/api/v1/devices/aa0000000001/characteristics/";
    private static final String[] WRITING = {"mqtt.scope=write", "mqtt.devices=" + Bridged.LAMP, NO_DISCOVERY};

    private final SimulatedDevice lamp = gateway.addLamp();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lit   | ON    | fff1 01     | true
            lit   | 0     | fff1 00     | false
            level | 42    | fff2 2a     | 42
            level | 42.0  | fff2 2a     | 42
            mode  | boost | fff3 02     | boost
            label | 123   | fff4 313233 |
            """)
    void aFieldIsSetFromPlainTextAndShowsInTheState(String field, String payload, String written, String shown) {
        start(WRITING);
        set(field, payload);

        assertThat(gateway.writes).containsExactly(written);
        assertThat(replyTo(field).has("result")).isTrue();
        assertThat(values(Bridged.LAMP, field))
                .isEqualTo(Stream.ofNullable(shown).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            level  | 101   | from 0 to 100
            level  | much  | must be a number
            lit    | maybe | true or false
            mode   | turbo | one of eco, boost
            colour | 1     | There are: lit, level, mode, label
            """)
    void aBadValueIsAnsweredWithItsCauseAndNotSent(String field, String payload, String cause) {
        start(WRITING);
        set(field, payload);

        assertThat(replyTo(field).at("/error/data/detail").asString()).contains(cause);
        assertThat(gateway.writes).isEmpty();
    }

    @Test
    void aTopicCannotNameMoreThanADevice() {
        start(WRITING);
        broker.send("gattway/lamp%2Fservices/set/lit", "on");
        settle();
        assertThat(broker.texts("gattway/lamp%2Fservices/set/lit/reply"))
                .singleElement()
                .asString()
                .contains("not a device's id");
    }

    @ParameterizedTest
    @CsvSource({"metrics, false, false", "read, true, false", "write, true, true", "admin, true, true"})
    void theScopeDecidesAndTheAuditLogTells(String scope, boolean reads, boolean writes) {
        start("mqtt.scope=" + scope);
        try (var audit = new LogLines("io.gattway.audit")) {
            assertThat(call("read", "'path':'" + VALUES + "fff2'").has("result"))
                    .isEqualTo(reads);
            set("level", "77");
            assertThat(gateway.writes).hasSize(writes ? 1 : 0);
            assertThat(replyTo("level").at("/error/data/detail").asString(""))
                    .isEqualTo(writes ? "" : "This needs gattway.mqtt.scope to be write.");
            assertThat(audit.lines())
                    .filteredOn(line -> line.startsWith("action=write"))
                    .singleElement()
                    .asString()
                    .contains("token='mqtt'", "mqtt://broker:1883", writes ? "result=success" : "result=forbidden")
                    .doesNotContain("77");
        }
        assertThat(call("disconnect", "'path':'/api/v1/devices/aa0000000001'").has("result"))
                .isEqualTo(writes);
    }

    @ParameterizedTest
    @CsvSource({"write, false", "admin, true"})
    void onlyAnAdminSeesPairingEvents(String scope, boolean isSeen) {
        start("mqtt.scope=" + scope, "mqtt.devices=" + Bridged.LAMP, "mqtt.events.types=pairing");
        gateway.watch(Bridged.LAMP, "fff1");
        settle();
        lamp.askToPair();
        settle();
        assertThat(broker.on(topic(Bridged.LAMP, "events/pairing")).isEmpty()).isNotEqualTo(isSeen);
    }

    @Test
    void aPluginCanRefuseACommand() {
        gateway.interceptors.add(attempt -> {
            throw ErrorCode.FORBIDDEN.because("Not at night.");
        });
        start(WRITING);
        set("lit", "on");

        assertThat(replyTo("lit").at("/error/data/detail").asString()).isEqualTo("Not at night.");
        assertThat(gateway.writes).isEmpty();
    }

    @Test
    void commandsReachTheDeviceInTheOrderInWhichTheyCame() {
        start(WRITING);
        IntStream.range(0, 20)
                .forEach(i -> broker.send(
                        i % 2 == 0
                                ? atLeastOnce(RPC, write(i, "fff2", "%02x".formatted(i)))
                                : atLeastOnce(topic(Bridged.LAMP, "set/level"), String.valueOf(i))));
        settle();
        assertThat(gateway.writes)
                .isEqualTo(
                        IntStream.range(0, 20).mapToObj("fff2 %02x"::formatted).toList());
    }

    @Test
    void aReplyGoesToTheResponseTopicWithTheCorrelationData() {
        start(WRITING);
        broker.send(answeredOn("my/replies", request(7, "read", "'path':'" + VALUES + "fff2'")));
        settle();

        FakeBroker.Seen reply = broker.on("my/replies").get(0);
        assertThat(reply.message().correlation()).hasToString("c0de");
        assertThat(reply.json().at("/result/decoded/level").asInt()).isEqualTo(16);
        assertThat(broker.on(REPLIES)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gattway/rpc",
                "gattway/status",
                "gattway/aa0000000001/state",
                "gattway/aa0000000001/set/label",
                "homeassistant/device/gattway_aa0000000001/config",
                "gattway/cellar/aa0000000001/set/label",
                "$SYS/broker"
            })
    void nobodyCanHaveTheGatewayWriteToItsOwnTopicsOrTheBrokers(String topic) {
        start(WRITING);
        broker.seen.clear();
        broker.send(answeredOn(topic, write(1, "fff2", "01")));
        time.pass(ofSeconds(1));

        assertThat(broker.seen)
                .singleElement()
                .extracting(FakeBroker.Seen::text)
                .asString()
                .contains("The response topic");
        assertThat(gateway.writes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"jsonrpc                                  | -32700
            null | -32600
            []                                         | -32600
            {"jsonrpc":"2.0","id":1,"method":"dance"} | -32601
            {"jsonrpc":"2.0","id":1,"method":"read"}  | -32602
            """)
    void whatIsNoGoodRequestGetsTheErrorOfJsonRpc(String request, int code) {
        start(WRITING);
        broker.send(atLeastOnce(RPC, request));
        settle();
        assertThat(broker.on(REPLIES))
                .map(reply -> reply.json().at("/error/code").asInt())
                .containsExactly(code);
    }

    @Test
    void aRetainedCommandIsNeverRun() {
        String level = topic(Bridged.LAMP, "set/level");
        broker.send(new Received(RPC, Bytes.ofText(write(1, "fff2", "01")), true, false, null, null));
        start(WRITING);
        broker.send(new Received(level, Bytes.ofText("5"), true, false, null, null));
        settle();
        gateway.client.cut();
        settle();
        broker.send(new Received(level, Bytes.EMPTY, true, false, null, null));
        settle();

        assertThat(gateway.writes).isEmpty();
        assertThat(gateway.dropped()).containsOnly(entry("retained", 4L));
        assertThat(replyTo("level").at("/error/data/detail").asString()).contains("retained command is never run");
    }

    @Test
    void aRedeliveryIsAnsweredAgainAndNotRunAlsoOnALaterConnection() {
        start(WRITING);
        Received slow = atLeastOnce(RPC, write(1, "fff5", "01"));
        broker.send(slow);
        time.pass(ofSeconds(1));
        broker.send(slow);
        settle();
        gateway.client.cut();
        settle();
        broker.send(slow);
        settle();

        assertThat(gateway.writes).containsExactly("fff5 01");
        assertThat(broker.on(REPLIES))
                .map(reply -> reply.json().has("redelivered"))
                .containsExactly(false, true);
        assertThat(gateway.dropped()).containsOnly(entry("redelivered", 2L));
    }

    @Test
    void theSameCommandRunsAgainWithANewIdAnotherQosOrAfterTheWindow() {
        start(WRITING);
        broker.send(atLeastOnce(RPC, write(1, "fff2", "01")));
        broker.send(atLeastOnce(RPC, write(2, "fff2", "01")));
        broker.send(RPC, write(2, "fff2", "01"));
        time.pass(ofSeconds(61));
        broker.send(atLeastOnce(RPC, write(1, "fff2", "01")));
        settle();
        assertThat(gateway.writes).hasSize(4);
    }

    @Test
    void onOffAndOnAreThreeCommandsAndOnIsMeantAgainOnceTheLampIsOff() {
        start(WRITING);
        gateway.watch(Bridged.LAMP, "fff1");
        Stream.of("on", "on", "off", "on", "on").forEach(value -> set("lit", value));
        assertThat(gateway.writes).containsExactly("fff1 01", "fff1 00", "fff1 01");

        lamp.send("characteristics/fff1", Fixtures.hex("00"));
        set("lit", "on");
        assertThat(gateway.writes).hasSize(4);
    }

    @Test
    void aValueIsMeantAgainAfterAnyOtherWriteButNotAfterAnotherFieldsAlsoIfTheDeviceIsUnheard() {
        start("mqtt.scope=write");
        set("lit", "on");
        set("level", "5");
        set("lit", "on");
        assertThat(gateway.writes).containsExactly("fff1 01", "fff2 05");

        call("write", "'path':'" + VALUES + "fff1','hex':'00'");
        set("lit", "on");
        call("set", "'path':'/api/v1/devices/aa0000000001','field':'lit','value':false");
        set("lit", "on");
        assertThat(gateway.writes).endsWith("fff1 00", "fff1 01", "fff1 00", "fff1 01");
    }

    @Test
    void aWriteThatWaitsBehindASetMakesTheSameValueMeantAgain() {
        start(WRITING);
        Received on = atLeastOnce(topic(Bridged.LAMP, "set/lit"), "on");
        Stream.of(on, on, atLeastOnce(RPC, write(1, "fff1", "00")), on).forEach(broker::send);
        settle();
        assertThat(gateway.writes).containsExactly("fff1 01", "fff1 00", "fff1 01");
    }

    @Test
    void aWriteIsNotRunAgainThoughTheSubscriptionThatCameWithItHasEnded() {
        start(WRITING);
        Received both = atLeastOnce(
                RPC,
                "[%s,%s]".formatted(write(1, "fff2", "01"), request(2, "subscribe", "'path':'" + VALUES + "fff1'")));
        for (Received each : List.of(both, atLeastOnce(RPC, request(3, "unsubscribe", "'subscription':'1'")), both)) {
            broker.send(each);
            settle();
        }
        assertThat(gateway.writes).hasSize(1);
    }

    @Test
    void theSameSubscribeIsMeantAgainOnceItsSubscriptionHasEnded() {
        start(WRITING);
        Received subscribe = atLeastOnce(RPC, request(1, "subscribe", "'path':'" + VALUES + "fff1'"));
        Received unsubscribe = atLeastOnce(RPC, request(2, "unsubscribe", "'subscription':'1'"));
        for (Received each : List.of(subscribe, subscribe, unsubscribe, subscribe, unsubscribe)) {
            broker.send(each);
            time.pass(ofSeconds(2));
        }
        assertThat(broker.on(REPLIES))
                .filteredOn(each -> each.json().has("id"))
                .allMatch(each -> each.json().has("result"))
                .map(each -> each.json().has("redelivered"))
                .containsExactly(false, true, false, false, false);
    }

    @Test
    void aReplyThatIsTooLargeForTheBrokerBecomesAProblem() {
        broker.refuses = message -> message.payload().length() > 1000;
        start(WRITING);
        String steps = String.join(",", Collections.nCopies(12, "{'op':'read','path':'characteristics/fff2'}"));
        JsonNode reply = call("batch", "'path':'/api/v1/devices/aa0000000001','steps':[" + steps + "]");

        assertThat(reply.get("id").asInt()).isOne();
        assertThat(reply.at("/error/data/detail").asString()).contains("has run, but the broker refused its reply");
    }

    @Test
    void whatCouldFillTheHeapUncountedIsRefused() {
        start(WRITING);
        String longField = "x".repeat(101);
        set(longField, "1");
        broker.send(
                new Received(RPC, Bytes.ofText(write(1, "fff2", "01")), false, false, "me", Bytes.of(new byte[257])));
        settle();

        assertThat(replyTo(longField).toString()).contains("100 characters at most");
        assertThat(broker.texts("me")).singleElement().asString().contains("256 bytes at most");
        assertThat(gateway.writes).isEmpty();
        assertThat(gateway.memory.calls().used()).isZero();
    }

    @Test
    void aCommandThatNeverReachedTheDeviceMayBeSentAgain() {
        start(WRITING);
        lamp.setInRange(false);
        set("lit", "on");
        time.passUntil(() -> !broker.on(topic(Bridged.LAMP, "set/lit/reply")).isEmpty());
        lamp.setInRange(true);
        set("lit", "on");
        settle();
        assertThat(gateway.writes).containsExactly("fff1 01");
    }

    @Test
    void aReplyWaitsForTheBrokerToReturn() {
        start(WRITING);
        broker.send(RPC, write(1, "fff5", "01"));
        time.pass(ofSeconds(1));
        broker.kill();
        time.pass(ofMinutes(1));
        broker.start();
        time.pass(ofSeconds(15));
        assertThat(broker.on(REPLIES)).map(reply -> reply.json().has("result")).containsExactly(true);
    }

    @Test
    void aSubscriptionLastsWhileItsSubscriberPingsAndThenFreesItsLink() {
        start(WRITING);
        broker.send(answeredOn("me", request(1, "subscribe", "'path':'" + VALUES + "fff1'")));
        time.pass(ofMinutes(9));
        broker.send(answeredOn("me", request(2, "ping", "")));
        time.pass(ofMinutes(9));
        lamp.send("characteristics/fff1", Fixtures.hex("01"));
        time.pass(ofMinutes(5));

        assertThat(broker.on("me"))
                .map(each -> each.json()
                        .at("/params/type")
                        .asString(each.json().path("method").asString("result")))
                .containsSubsequence("result", "subscribed", "result", "notification")
                .endsWith("ended");
        assertThat(lamp.isConnected()).isFalse();
        assertThat(gateway.memory.calls().used()).isZero();
    }

    @Test
    void subscribersAreLimitedAsSocketsAreAndKeepNoCommandOut() {
        start("http.max-sockets=2", "mqtt.scope=write");
        Stream.of("a", "b", "c")
                .forEach(topic ->
                        broker.send(answeredOn(topic, request(1, "subscribe", "'path':'" + VALUES + "fff1'"))));
        settle();
        assertThat(broker.on("c"))
                .map(reply -> reply.json().at("/error/data/code").asString())
                .containsExactly("limit-reached");
        set("lit", "on");
        assertThat(gateway.writes).containsExactly("fff1 01");
    }

    @Test
    void aSubscriberIsToldOfWhatAnOutageCostItAndOfAStop() {
        start("streams.client-buffer=16");
        broker.send(answeredOn("me", request(1, "subscribe", "'path':'" + VALUES + "fff1'")));
        settle();
        broker.kill();
        IntStream.range(0, 200).forEach(i -> lamp.send("characteristics/fff1", Bytes.of((byte) i)));
        broker.start();
        time.pass(ofSeconds(15));

        List<JsonNode> events =
                broker.on("me").stream().map(each -> each.json().path("params")).toList();
        long missed = events.stream()
                .mapToLong(event -> event.path("missed").asLong(0))
                .sum();
        assertThat(missed).isPositive();
        assertThat(events).filteredOn(event -> event.has("hex")).hasSize(200 - (int) missed);

        gateway.stop();
        assertThat(broker.texts("me")).last().asString().contains("ended", "shutting down");
    }

    @Test
    void rawEventsAreFilteredByTypeAndDevice() {
        start("mqtt.events.types=notification,advertisement", "mqtt.events.devices=lamp," + SENSOR);
        gateway.configure(
                Bridged.LAMP,
                old -> old.withSettings(
                        new DeviceSettings("lamp", null, null, List.of(new Watch(Rig.path("fff1"), null)))));
        settle();
        broker.seen.clear();
        Stream.of("01", "01").forEach(hex -> lamp.send("characteristics/fff1", Fixtures.hex(hex)));
        Stream.of(SENSOR, OTHER).forEach(address -> gateway.hear(address, WARM));
        time.pass(ofSeconds(1));

        assertThat(broker.seen)
                .map(FakeBroker.Seen::topic)
                .containsExactly(
                        topic(Bridged.LAMP, "events/notification"),
                        topic(Bridged.LAMP, "events/notification"),
                        topic(SENSOR, "events/advertisement"));
        assertThat(broker.seen.get(0).json().get("hex").asString()).isEqualTo("01");
    }

    @Test
    void rawEventsThatAnOutageCostsAreCountedAndShownAsAGap() {
        start("mqtt.events.types=advertisement", "mqtt.events.devices=" + SENSOR, "streams.client-buffer=16");
        broker.kill();
        IntStream.range(0, 200).forEach(i -> hearEvery(ofSeconds(1), SENSOR, counting(i)));
        broker.start();
        time.pass(ofSeconds(15));

        long missed = 200L - broker.on(topic(SENSOR, "events/advertisement")).size();
        assertThat(broker.on("gattway/events/gap"))
                .map(gap -> gap.json().get("missed").asLong())
                .containsExactly(missed);
        assertThat(gateway.dropped()).containsOnly(entry("overflow", missed));
    }

    private void start(String... settings) {
        gateway.start(settings);
        settle();
    }

    private void set(String field, String payload) {
        broker.send(atLeastOnce(topic(Bridged.LAMP, "set/" + field), payload));
        settle();
    }

    private JsonNode replyTo(String field) {
        return broker.on(topic(Bridged.LAMP, "set/" + field + "/reply")).get(0).json();
    }

    private JsonNode call(String method, String params) {
        broker.seen.clear();
        broker.send(RPC, request(1, method, params));
        settle();
        return broker.on(REPLIES).get(0).json();
    }

    private static String write(int id, String uuid, String hex) {
        return request(id, "write", "'path':'%s','hex':'%s'".formatted(VALUES + uuid, hex));
    }

    private static String request(int id, String method, String params) {
        return "{'jsonrpc':'2.0','id':%d,'method':'%s','params':{%s}}"
                .formatted(id, method, params)
                .replace('\'', '"');
    }

    private static Received atLeastOnce(String topic, String payload) {
        return new Received(topic, Bytes.ofText(payload), false, true, null, null);
    }

    private static Received answeredOn(String responseTopic, String request) {
        return new Received(RPC, Bytes.ofText(request), false, false, responseTopic, Fixtures.hex("c0de"));
    }
}
