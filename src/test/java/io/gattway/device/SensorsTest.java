package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Decoder;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.test.StepVerifier;

class SensorsTest {

    private static final String SENSOR = "AA:00:00:00:00:09";
    private static final String FILE = """
            address: AA:00:00:00:00:09
            advertisement: {serviceData: {fcd2: 40026608}}
            services:
              - uuid: fff0
                characteristics:
                  - {uuid: 2a19, properties: [read], hex: 57}
                  - uuid: abcd
                    properties: [read, write, notify]
                    hex: 6608
                    descriptors: [{uuid: 2904, hex: 0efe2f27010000}]
            """;

    private final Rig rig = new Rig("scan.continuous=true", "readings.devices=" + SENSOR, "readings.stale-after=5m");
    private final SimulatedDevice sensor = rig.radio.add(Fixtures.device(FILE));

    @Test
    void aPresentationFormatIsReadOnceAndServesReadsWritesAndNotifications() {
        List<String> requests = new ArrayList<>();
        sensor.onRequest(request -> requests.add(request.attribute().uuid().toString()));
        var write =
                new Step.Write(Rig.path("abcd"), Bytes.EMPTY, null, 0, false, null, Json.read("-0.05".getBytes(UTF_8)));

        rig.await(rig.gateway.attributes().batch(SENSOR, List.of(write), CallOptions.DEFAULT));
        assertThat(sensor.value("characteristics/abcd")).hasToString("fbff");
        assertThat(rig.await(rig.gateway
                                .attributes()
                                .read(SENSOR, new Step.Read(Rig.path("abcd")), CallOptions.DEFAULT))
                        .meaning()
                        .decoded())
                .isEqualTo(Map.of("value", -0.05));

        Listener stream = rig.listenTo(
                rig.gateway.streams().notifications(SENSOR, Rig.path("abcd"), null, null, CallOptions.DEFAULT));
        Stream.of("6608", "01").forEach(hex -> sensor.send("characteristics/abcd", Fixtures.hex(hex)));
        assertThat(stream.payloads(Payload.Notification.class))
                .extracting(packet -> packet.meaning().decoded())
                .containsExactly(Map.of("value", 21.5), null);
        assertThat(requests).containsOnlyOnce("2904");
    }

    @Test
    void readingsComeFromBroadcastsAndWatchesOfSelectedDevicesAndGoStale() {
        rig.radio.add(Fixtures.device(FILE.replace(SENSOR, Rig.addressOf(10))));
        rig.pass(ofSeconds(1));
        rig.await(rig.set(
                SENSOR, new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("2a19"), ofMinutes(1))))));
        rig.pass(ofSeconds(1));
        assertThat(rig.gateway.readings())
                .extracting(reading -> reading.source() + " " + reading.field() + " " + reading.value())
                .containsExactly(
                        "advertisement temperature 21.5", "services/fff0:0/characteristics/2a19:0 battery 87.0");

        sensor.setInRange(false);
        rig.pass(ofMinutes(6));
        assertThat(rig.gateway.readings()).isEmpty();
    }

    @Test
    void theLatestValuesOfWatchesAndNotificationsOutlastTheLinkButNotTheTable() {
        rig.pass(ofSeconds(1));
        rig.await(rig.set(
                SENSOR, new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("2a19"), ofMinutes(10))))));
        rig.pass(ofSeconds(1));
        Listener stream = rig.listenTo(
                rig.gateway.streams().notifications(SENSOR, Rig.path("abcd"), null, null, CallOptions.DEFAULT));
        Stream.of("6608", "6708", "01").forEach(hex -> sensor.send("characteristics/abcd", Fixtures.hex(hex)));
        stream.dispose();
        rig.pass(ofMinutes(5));

        assertThat(sensor.isConnected()).isFalse();
        assertThat(rig.view(SENSOR).values())
                .extracting(value -> value.path().replaceAll(".*/", "") + " " + value.decoded())
                .containsExactly("2a19:0 {battery=87}", "abcd:0 {value=21.51}");

        sensor.flash(Fixtures.device(FILE.replace("abcd", "abce")));
        rig.pass(ofSeconds(1));
        rig.await(rig.gateway.devices().connect(SENSOR, CallOptions.DEFAULT));
        assertThat(rig.view(SENSOR).values()).noneMatch(value -> value.path().contains("abcd"));
    }

    @Test
    void aResultWaitsForASubscriberThatAsksLate() {
        rig.pass(ofSeconds(1));
        StepVerifier.create(rig.gateway.devices().get(SENSOR), 0)
                .thenRequest(1)
                .expectNextCount(1)
                .verifyComplete();
    }

    @Test
    void presenceIsSmoothedAndDoesNotFlapBetweenTheThresholds() {
        Listener events = rig.listenTo(
                rig.gateway.streams().events(List.of(SENSOR), Set.of(EventType.PRESENCE), any -> true, null));
        Supplier<List<String>> story = () -> events.payloads(Payload.PresenceChanged.class).stream()
                .map(event -> Text.of(event.state()))
                .toList();

        hearAt(-70, ofSeconds(5));
        hearAt(-110, ofMillis(500));
        IntStream.range(0, 10).forEach(i -> hearAt(i % 2 == 0 ? -79 : -89, ofSeconds(10)));
        assertThat(story.get()).containsExactly("arrived");

        hearAt(-95, ofSeconds(10));
        hearAt(-82, ofSeconds(10));
        assertThat(story.get()).containsExactly("arrived", "left");

        hearAt(-60, ofSeconds(5));
        rig.await(rig.gateway.devices().connect(SENSOR, CallOptions.DEFAULT));
        rig.pass(ofMinutes(5));
        assertThat(story.get()).containsExactly("arrived", "left", "arrived");

        sensor.setInRange(false);
        rig.await(rig.gateway.devices().disconnect(SENSOR));
        rig.pass(ofSeconds(61));
        assertThat(story.get()).endsWith("arrived", "left").hasSize(4);
    }

    @Test
    void anInterceptorSeesEveryWayToAnAttribute() {
        var refusing = new AtomicBoolean();
        rig.extensions = new Extensions(List.of(), List.of(), List.of(attempt -> {
            if (refusing.get()) {
                throw ErrorCode.FORBIDDEN.because("No.");
            }
        }));
        rig.restart();
        rig.listen("fff1");
        rig.await(rig.read("fff1"));
        rig.requests.clear();
        refusing.set(true);

        Attributes attributes = rig.gateway.attributes();
        assertThat(List.of(
                        rig.read("fff1"),
                        rig.write("fff1", "01"),
                        attributes.read(
                                Rig.GADGET,
                                new Step.Read(Rig.path("fff1"), 0, ofMinutes(1), null),
                                CallOptions.DEFAULT),
                        attributes.batch(
                                Rig.GADGET, List.of(ConversationTest.write("fff1", "01")), CallOptions.DEFAULT),
                        attributes.exchange(
                                Rig.GADGET,
                                ConversationTest.step("fff2", "01", new Step.Until.FirstPacket()),
                                CallOptions.DEFAULT),
                        rig.gateway
                                .streams()
                                .notifications(Rig.GADGET, Rig.path("fff1"), null, null, CallOptions.DEFAULT),
                        rig.gateway
                                .streams()
                                .notifications(Rig.GADGET, Rig.path("fff3"), null, null, CallOptions.DEFAULT)))
                .allMatch(call -> rig.failureOf(call).code() == ErrorCode.FORBIDDEN);
        assertThat(rig.requests).isEmpty();
    }

    static Stream<Error> errors() {
        return Stream.of(new NoClassDefFoundError("example/Missing"), new StackOverflowError(), new AssertionError());
    }

    @ParameterizedTest
    @MethodSource("errors")
    void aBrokenDecoderCostsOnlyTheMeaning(Error error) {
        var decoder = (Decoder) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Decoder.class}, (proxy, method, arguments) -> {
                    throw error;
                });
        rig.extensions = new Extensions(List.of(decoder), List.of(), List.of());
        rig.restart();
        Listener stream = rig.listen("fff3");
        rig.send("fff3", "01");

        assertThat(rig.await(rig.read("fff1"))).isEqualTo("00");
        assertThat(stream.values()).containsExactly("01");
    }

    @ParameterizedTest
    @MethodSource("errors")
    void aBrokenInterceptorFailsItsCallAndFreesTheDevice(Error error) {
        rig.extensions = new Extensions(List.of(), List.of(), List.of(attempt -> {
            if (attempt.kind() == OperationKind.WRITE) {
                throw error;
            }
        }));
        rig.restart();

        assertThat(rig.failureOf(rig.write("fff1", "01")).code()).isEqualTo(ErrorCode.INTERNAL_ERROR);
        assertThat(rig.await(rig.read("fff1"))).isEqualTo("00");
    }

    private void hearAt(int rssi, Duration duration) {
        sensor.setSignal("hci0", rssi);
        rig.pass(duration);
    }
}
