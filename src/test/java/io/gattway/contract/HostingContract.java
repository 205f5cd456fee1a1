package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What must hold for hosted peripherals on every radio. */
interface HostingContract extends UsesGateway {

    String HOSTED = "/api/v1/peripherals/stand-in";
    String TWIN = "services/fff0:1/characteristics/fff1:0";
    String LONG = "services/fff0:1/characteristics/fff2:0";
    List<String> TWINS = Stream.of(
                    "0/characteristics/fff1:0",
                    "0/characteristics/fff1:1",
                    "1/characteristics/fff1:0",
                    "1/characteristics/fff1:1")
            .map(rest -> "services/fff0:" + rest)
            .toList();

    Phone phone();

    /** Says where the peripherals go, as in "adapter=hci1". */
    String placement();

    default Client.Answer host() throws IOException {
        return host(true);
    }

    default Client.Answer host(boolean acceptPairing) throws IOException {
        return client().send(
                        "PUT",
                        HOSTED + "?acceptPairing=" + acceptPairing + "&" + placement(),
                        Files.readAllBytes(Path.of("src/test/resources/hosted.yaml")))
                .expect(200);
    }

    /** Gives the peripheral's events from before the link on. */
    default Inbox visit() throws IOException {
        host();
        Inbox events = client().sse("/events?peripheral=stand-in");
        phone().find("Stand-in");
        phone().connect();
        return events;
    }

    static JsonNode next(Inbox events, String action) {
        return Stream.generate(() -> events.next("peripheral"))
                .filter(event -> event.get("action").asString().equals(action))
                .findFirst()
                .orElseThrow();
    }

    static String sibling(String uuid) {
        return "services/fff0:1/characteristics/" + uuid + ":0";
    }

    @Test
    default void aCentralHearsWhatTheFileAdvertises() throws IOException {
        phone().disconnect();
        JsonNode view = host().json();

        assertThat(view.get("state").asString()).isEqualTo("on-air");
        assertThat(view.get("skipped")).extracting(JsonNode::asString).containsExactly(HOSTED + "/services/1800:0");
        assertThat(view.get("notes").toString()).contains("1800 was skipped");
        JsonNode heard = phone().find("Stand-in");
        assertThat(heard.get("serviceUuids").toString()).contains("fff0");
        assertThat(heard.at("/manufacturerData/ffff").asString()).isEqualTo("0102");
        assertThat(heard.at("/serviceData/fff0").asString()).isEqualTo("2a");
    }

    @Test
    default void eachTwinIsReadAndWrittenUnderTheSamePathOnBothSides() throws IOException {
        try (Inbox events = visit()) {
            assertThat(TWINS).map(phone()::read).containsExactly("a0", "a1", "b0", "b1");
            assertThat(phone().read(TWINS.get(1) + "/descriptors/2901:1"))
                    .isEqualTo(Bytes.ofText("second").toString());
            assertThat(phone().read("services/eee0:0/characteristics/eee1:0")).isEqualTo("e1");

            assertThat(phone().write(TWIN, "77")).isEqualTo("ok");

            JsonNode write = next(events, "write");
            assertThat(write.get("path").asString()).isEqualTo(HOSTED + "/" + TWIN);
            assertThat(write.get("hex").asString()).isEqualTo("77");
            assertThat(client().get(HOSTED).json().get("centrals")).containsExactly(write.get("central"));
            assertThat(TWINS).map(path -> client().read(HOSTED + "/" + path)).containsExactly("a0", "a1", "77", "b1");
        }
    }

    @Test
    default void linksAndSubscriptionsAreEventsAndAPutNotifiesItsOwnTwinInOrder() throws IOException {
        phone().disconnect();
        try (Inbox events = visit()) {
            JsonNode central = next(events, "connected").get("central");
            phone().subscribe(TWIN);
            assertThat(next(events, "subscribed").get("path").asString()).isEqualTo(HOSTED + "/" + TWIN);

            client().write(HOSTED + "/" + TWINS.get(3), "ff");
            List<String> values = List.of("01", "01", "02", "0304", "05");
            values.forEach(hex -> client().write(HOSTED + "/" + TWIN, hex));

            values.forEach(hex -> assertThat(phone().nextNotification()).isEqualTo(TWIN + " " + hex));
            phone().subscribe(sibling("fff4"));
            next(events, "subscribed");
            client().write(HOSTED + "/" + sibling("fff4"), "44");
            assertThat(phone().nextNotification()).isEqualTo(sibling("fff4") + " 44");
            next(events, "confirmed");
            phone().disconnect();
            assertThat(next(events, "disconnected").get("central")).isEqualTo(central);
            eventually(() ->
                    assertThat(client().get(HOSTED).json().get("subscribed")).isEmpty());
        }
    }

    @Test
    default void longWritesAndCommandsArriveWholeAndInOrder() throws IOException {
        String longValue = IntStream.range(0, 512)
                .mapToObj(i -> "%02x".formatted(i * 7 % 256))
                .collect(Collectors.joining());
        List<String> commands =
                IntStream.range(0, 30).mapToObj("%02x"::formatted).toList();
        try (Inbox events = visit()) {
            commands.forEach(hex -> phone().write(sibling("fff3"), hex));
            commands.forEach(hex ->
                    assertThat(next(events, "write").get("hex").asString()).isEqualTo(hex));

            client().write(HOSTED + "/" + LONG, longValue);
            assertThat(phone().read(LONG)).isEqualTo(longValue);
            assertThat(phone().write(LONG, longValue.substring(24))).isEqualTo("ok");

            assertThat(next(events, "write").get("hex").asString()).isEqualTo(longValue.substring(24));
            assertThat(client().read(HOSTED + "/" + LONG)).isEqualTo(longValue.substring(24));
            assertThat(phone().write(sibling("fff5"), "00")).isEqualTo("0x81");
            assertThat(phone().read(sibling("fff5"))).isEqualTo("55");
        }
    }

    @Test
    default void aClientThatTakesOverAnswersLiveAndIsNotReplacedByAStaleValue() throws IOException {
        visit().close();
        try (Inbox socket = client().webSocket("/ws")) {
            socket.call("subscribe", "{'path':'%s/%s','takeOver':true}".formatted(HOSTED, TWIN));
            BiFunction<Supplier<String>, String, String> answered = (request, answer) -> {
                CompletableFuture<String> outcome = CompletableFuture.supplyAsync(request);
                JsonNode asked = Stream.generate(socket::next)
                        .filter(event -> event.has("request"))
                        .findFirst()
                        .orElseThrow();
                socket.call(
                        "answer",
                        "{'request':'%s'%s}".formatted(asked.get("request").asString(), answer));
                return outcome.join();
            };

            assertThat(answered.apply(() -> phone().read(TWIN), ",'hex':'c0de'"))
                    .isEqualTo("c0de");
            String longValue = "0123456789".repeat(40);
            assertThat(answered.apply(() -> phone().read(TWIN), ",'hex':'" + longValue + "'"))
                    .as("a long value, asked for once")
                    .isEqualTo(longValue);
            assertThat(answered.apply(() -> phone().write(TWIN, "11"), "")).isEqualTo("ok");
            for (int code : List.of(0x03, 0x06, 0x07, 0x08, 0x0d, 0x0e, 0x80, 0x9f, 0xfe)) {
                assertThat(answered.apply(() -> phone().write(TWIN, "22"), ",'attCode':" + code))
                        .isEqualTo("0x%02x", code);
            }
            assertThat(client().read(HOSTED + "/" + TWIN)).isEqualTo("11");
            assertThat(phone().read(TWINS.get(3))).isEqualTo("b1");
            assertThat(phone().write(TWIN, "33")).as("with no answer").isEqualTo("0x0e");
            next(socket, "unanswered");
        }
        assertThat(phone().write(TWIN, "44")).as("with the client gone").isEqualTo("0x0e");
        client().write(HOSTED + "/" + TWIN, "55");
        assertThat(phone().read(TWIN)).isEqualTo("55");
    }

    @Test
    default void aCentralThatPairsReadsAnEncryptedValue() throws IOException {
        visit().close();

        phone().pair();

        assertThat(phone().read(sibling("fff6"))).isEqualTo("66");
        phone().disconnect();
    }

    @Test
    default void beaconsRunSideBySideUpToALimitThatIsNamed() {
        phone().disconnect();
        client().send("DELETE", HOSTED, "");
        IntFunction<Client.Answer> beacon = number -> client().send(
                        "PUT",
                        "/peripherals/b" + number + "?" + placement(),
                        "{'advertisement':{'name':'Beacon %d','manufacturerData':{'ffff':'%02x%s'}}}"
                                .formatted(number, number, "00".repeat(23)));
        List<Client.Answer> answers = new ArrayList<>();
        try {
            do {
                answers.add(beacon.apply(answers.size()));
            } while (answers.get(answers.size() - 1).status() == 200);

            int limit = answers.size() - 1;
            assertThat(answers.get(limit)
                            .expectProblem(429, "limit-reached")
                            .json()
                            .get("limit")
                            .asInt())
                    .isEqualTo(limit)
                    .isGreaterThan(1);
            assertThat(client().get("/peripherals").json()).hasSize(limit);
            assertThat(answers.get(0).field("connectable")).isEqualTo("false");
            for (int number : List.of(0, 1)) {
                assertThat(phone().find("Beacon " + number)
                                .at("/manufacturerData/ffff")
                                .asString())
                        .startsWith("0" + number)
                        .hasSize(48);
            }
        } finally {
            IntStream.range(0, answers.size())
                    .forEach(number -> client().send("DELETE", "/peripherals/b" + number, ""));
        }
    }
}
