package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.mqtt.HomeAssistantRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole application on the demo's devices, with a real broker, in each version of MQTT. */
@ParameterizedClass
@ValueSource(strings = {"5", "3.1.1"})
class MosquittoIT implements UsesGateway {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03/characteristics/";
    private static final String SET = "gattway/c0ffee000003/set/";
    private static final String REPLIES = "gattway/rpc/reply";

    @Parameter
    String version;

    @TempDir
    Path folder;

    private Mosquitto broker;
    private RunningGateway gateway;

    @AfterEach
    void stop() {
        Optional.ofNullable(gateway).ifPresent(RunningGateway::close);
        broker.close();
    }

    @Override
    public Client client() {
        return gateway.client();
    }

    @Test
    void statesGoOutAndCommandsComeIn() throws IOException {
        broker = new Mosquitto(folder).start();
        // MQTT 5 can keep retained commands away, and must, since its library hangs up on such a response topic.
        broker.publish(SET + "brightness", "1", "-r -D publish response-topic my/#".split(" ", -1));
        Mosquitto.Subscriber all = broker.subscribe();
        startGateway(
                broker.url(),
                "--gattway.profiles=examples/profiles",
                "--gattway.mqtt.all-sensors=true",
                "--gattway.mqtt.max-message=8KB");

        Description.checkMqtt(
                "MqttState",
                all.await("gattway/c0ffee000006/state", "\"temperature\":21.5").json());
        Description.checkMqtt(
                "MqttGatewayState", all.await("gattway/gateway", "problem").json());
        Mosquitto.Heard config = broker.subscribe().await("homeassistant/device/gattway_c0ffee000006/config", "°C");
        assertThat(config.retained()).isTrue();
        assertThat(HomeAssistantRules.faultsOf(config.topic(), config.json())).isEmpty();

        if (!version.equals("5")) {
            all.await(SET + "brightness/reply", "never run");
        }
        broker.publish(SET + "lit", "on");
        all.await("gattway/c0ffee000003/state", "\"lit\":true");
        assertThat(List.of(client().read(LAMP + "fff1"), client().read(LAMP + "fff2")))
                .containsExactly("01", "80");

        String write = request("write", "'path':'" + LAMP + "fff2','hex':'07'");
        broker.publish("gattway/rpc", write);
        Description.checkRpc("writeResult", all.await(REPLIES, "result").json());
        client().write(LAMP + "fff2", "08");
        broker.publish("gattway/rpc", write);
        all.await(REPLIES, "redelivered");
        assertThat(client().read(LAMP + "fff2")).isEqualTo("08");
        broker.publish("gattway/rpc", write, "-q", "2");
        eventually(() -> assertThat(client().read(LAMP + "fff2")).isEqualTo("07"));

        if (version.equals("5")) {
            assertWhatOnlyVersion5Has(all);
        }
        assertAnOversizeMessageIsSurvived(all);

        broker.publish("gattway/rpc", request("subscribe", "'path':'" + LAMP + "fff1'"));
        all.await(REPLIES, "subscribed");
        gateway.close();
        Description.checkMqtt("MqttEnded", all.await(REPLIES, "\"ended\"").json());
        assertThat(broker.subscribe().await("gattway/status", "").text()).isEqualTo("offline");
    }

    private void assertWhatOnlyVersion5Has(Mosquitto.Subscriber all) {
        broker.publish(
                "gattway/rpc",
                request("read", "'path':'" + LAMP + "fff2'"),
                "-D publish response-topic my/replies -D publish correlation-data abc".split(" ", -1));
        Mosquitto.Heard reply = all.await("my/replies", "result");
        assertThat(reply.correlation()).isEqualTo("abc");
        Description.checkRpc("readResult", reply.json());

        broker.publish(SET + "red", "1", "-r");
        all.await(SET + "red/reply", "never run");
    }

    private void assertAnOversizeMessageIsSurvived(Mosquitto.Subscriber all) {
        broker.publish("gattway/rpc", " ".repeat(100_000));
        eventually(() -> {
            broker.publish("gattway/rpc", request("ping", "").replace("'id':1", "'id':'alive'"));
            assertThat(all.on(REPLIES)).anyMatch(reply -> reply.text().contains("alive"));
        });
        assertThat(all.on(REPLIES)).noneMatch(reply -> reply.text().contains("-32700"));
    }

    @Test
    void aBrokerThatIsLateIsPausedAndIsKilledUnderLoadCostsNoMeasurementAndHoldsUpNoCall() throws IOException {
        String scale = "/devices/AA:00:00:00:00:07";
        String states = "gattway/aa0000000007/state";
        Path file = Files.writeString(folder.resolve("scale.yaml"), """
                address: AA:00:00:00:00:07
                latency: 1ms
                services: [{uuid: 181d, characteristics: [{uuid: 2a9d, properties: [write, indicate], answer: {}}]}]
                """);
        broker = new Mosquitto(folder);
        startGateway(
                broker.url(),
                "--gattway.simulator.devices=" + file,
                "--gattway.mqtt.keep-alive=2s",
                "--gattway.mqtt.discovery=false");
        client().send("PATCH", scale, "{'publish':true,'watch':[{'path':'characteristics/2a9d'}]}")
                .expect(200);
        client().sse(scale + "/characteristics/2a9d/notifications").skipTo("subscribed");
        IntConsumer weigh = kilograms -> client().write(
                        scale + "/characteristics/2a9d",
                        "00%02x%02x".formatted(kilograms * 200 % 256, kilograms * 200 / 256));

        IntStream.rangeClosed(1, 50).forEach(weigh);
        assertThat(mqtt().field("problem")).contains("cannot connect to mqtt://127.0.0.1", "Check that it runs");
        assertThat(client().get("/actuator/health")
                        .json()
                        .at("/components/mqtt/status")
                        .asString())
                .isEqualTo("DOWN");
        client().get("/actuator/health/readiness").expect(200);
        assertThat(client().metric("gattway_mqtt_waiting")).isEqualTo(50);

        Mosquitto.Subscriber first = broker.start().subscribe();
        eventually(() -> assertThat(client().metric("gattway_mqtt_connected")).isOne());
        IntStream.rangeClosed(51, 100).forEach(weigh);
        broker.signal("STOP");
        IntStream.rangeClosed(101, 200).forEach(weigh);
        eventually(() -> assertThat(mqtt().field("state")).isEqualTo("disconnected"));
        broker.signal("CONT");
        first.await(states, "\"weight\":200,");
        assertThat(weights(first, states)).endsWith(range(51, 200));

        broker.signal("STOP");
        IntStream.rangeClosed(201, 250).forEach(weigh);
        broker.kill();
        IntStream.rangeClosed(251, 300).forEach(weigh);
        double before = client().metric("gattway_mqtt_published_total");
        broker.start();
        eventually(() ->
                assertThat(client().metric("gattway_mqtt_published_total")).isGreaterThanOrEqualTo(before + 100));
        assertThat(broker.subscribe()
                        .await("gattway/aa0000000007/availability", "")
                        .text())
                .isEqualTo("online");
        eventually(() -> assertThat(client().metric("gattway_mqtt_waiting")).isZero());
        assertThat(mqtt().json().get("dropped").properties())
                .filteredOn(reason -> !reason.getKey().equals("superseded"))
                .isNotEmpty()
                .allMatch(reason -> reason.getValue().asInt() == 0);
    }

    @Test
    void aBrokerWithASizeLimitGetsTheStatesAndAWordInPlaceOfALargeReply() throws IOException {
        broker = new Mosquitto(folder, "max_packet_size 1000").start();
        Mosquitto.Subscriber all = broker.subscribe();
        startGateway(broker.url(), "--gattway.mqtt.all-sensors=true");
        all.await("gattway/c0ffee000006/state", "temperature");
        awaitProblem("refused a message");

        String steps = String.join(",", Collections.nCopies(12, "{'op':'read','path':'characteristics/fff2'}"));
        broker.publish(
                "gattway/rpc", request("batch", "'path':'/api/v1/devices/c0ffee000003','steps':[" + steps + "]"));
        all.await(REPLIES, "the broker refused its reply");
    }

    @Test
    void itLogsInOverTlsWithAPasswordFromAFileAndSaysWhatIsWrongUntilThen() throws IOException {
        Path password = Files.writeString(folder.resolve("password"), "wrong\n");
        Path users = folder.resolve("users");
        Path rules = Files.writeString(folder.resolve("rules"), "user gw\ntopic readwrite gattway/#\n");
        Programs.run(List.of("mosquitto_passwd", "-b", "-c", users.toString(), "gw", "pass word"));
        Path own = Programs.certificate(folder, "gateway", "127.0.0.1");
        Path trusted = Files.writeString(
                folder.resolve("trusted.pem"),
                Files.readString(Programs.certificate(folder, "broker", "127.0.0.1"))
                        + Files.readString(Programs.certificate(folder, "elsewhere", "127.0.0.9")));
        Programs.certificate(folder, "stranger", "127.0.0.1");
        Path served = folder.resolve("served.pem");
        broker = new Mosquitto(
                folder,
                "allow_anonymous false",
                "password_file " + users,
                "acl_file " + rules,
                "require_certificate true",
                "cafile " + own,
                "certfile " + served,
                "keyfile " + served + ".key");
        serveAs("stranger");
        String bundle = "--spring.ssl.bundle.pem.broker.";
        startGateway(
                broker.url().replace("mqtt:", "mqtts:"),
                "--gattway.mqtt.username=gw",
                "--gattway.mqtt.password-file=" + password,
                "--gattway.mqtt.ssl-bundle=broker",
                bundle + "truststore.certificate=file:" + trusted,
                bundle + "keystore.certificate=file:" + own,
                bundle + "keystore.private-key=file:" + own + ".key");

        awaitProblem("TLS has failed", "certification path");
        serveAs("elsewhere");
        awaitProblem("TLS has failed", "No subject alternative names matching");
        serveAs("broker");
        awaitProblem("It has refused", "gattway.mqtt.username");
        Files.writeString(password, "pass word\n");
        broker.subscribe().await("gattway/gateway", "devicesOnline");
        if (version.equals("5")) {
            eventually(() -> assertThat(mqtt().json().at("/dropped/refused").asInt())
                    .as("the config, which the rules forbid")
                    .isOne());
        }
    }

    private void startGateway(String... settings) {
        gateway = new RunningGateway(Stream.concat(
                        Stream.of(
                                "--spring.profiles.active=demo",
                                "--gattway.mqtt.scope=write",
                                "--gattway.mqtt.version=" + version),
                        Stream.of(settings))
                .toArray(String[]::new));
    }

    private Client.Answer mqtt() {
        return client().get("/mqtt").expect(200);
    }

    private void awaitProblem(String... parts) {
        eventually(() -> assertThat(mqtt().field("problem")).contains(parts));
    }

    private void serveAs(String name) throws IOException {
        broker.kill();
        for (String ending : List.of(".pem", ".pem.key")) {
            Files.write(folder.resolve("served" + ending), Files.readAllBytes(folder.resolve(name + ending)));
        }
        broker.start();
    }

    /** One that was on its way when the connection broke may come twice. */
    private static List<Integer> weights(Mosquitto.Subscriber subscriber, String topic) {
        return subscriber.on(topic).stream()
                .map(state -> state.json().path("weight").asInt(0))
                .distinct()
                .toList();
    }

    private static Integer[] range(int first, int last) {
        return IntStream.rangeClosed(first, last).boxed().toArray(Integer[]::new);
    }

    private static String request(String method, String params) {
        return "{'jsonrpc':'2.0','id':1,'method':'%s','params':{%s}}".formatted(method, params);
    }
}
