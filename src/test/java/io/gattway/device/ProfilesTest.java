package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Meaning;
import io.gattway.codec.Profile;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Att;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.json.Json;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import io.gattway.testing.SealedPackets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Profiles at work on a link and in a scan. */
class ProfilesTest {

    private static final String METER = "AA:00:00:00:00:09";
    private static final String FILE = """
            address: AA:00:00:00:00:09
            mtu: 23
            advertisement: {name: Meter, manufacturerData: {ffff: 07}}
            services:
              - uuid: ffa0
                characteristics:
                  - {uuid: ffa1, properties: [notify]}
                  - {uuid: ffa2, properties: [write]}
                  - {uuid: ffa3, properties: [read, write], hex: a5b6c7}
                  - {uuid: ffa4, properties: [write]}
                  - {uuid: ffa5, properties: [read, write], hex: '112233'}
                  - {uuid: ffa6, properties: [read, write], hex: '0205'}
            """;
    private static final String PROFILE = """
            model: Acme Meter
            match: {service: ffa0}
            characteristics:
              - uuid: ffa1
                frame: {start: dd, length: u8(1) + 3, check: "xor(0, length) == 0"}
                fields: [{name: level, offset: 2, type: uint8}]
              - uuid: ffa3
                fields:
                  - {name: speed, offset: 1, type: uint8, mask: 0x0f, range: [1, 5], writable: true}
                  - {name: beyond, offset: 9, type: uint8, writable: true}
              - {uuid: ffa4, fields: [{name: low, type: bool, mask: 0x01, writable: true}]}
              - {uuid: ffa5, fields: [{name: first, type: uint8, writable: true}]}
              - {uuid: ffa6, match: {bytes: "01"}, fields: [{name: typed, offset: 1, type: uint8, writable: true}]}
            commands:
              - {name: level, characteristic: ffa2, hex: "03", replyFrom: ffa1, reply: dd 01, timeout: 8s}
              - {name: status, characteristic: ffa2, hex: "01", replyFrom: ffa1}
              - {name: mode, characteristic: ffa2, hex: "02", fields: [{name: mode, offset: 1, type: uint8, values: {1: eco, 2: boost}, writable: true}]}
            """;

    /** A frame with the level 7, in two halves. The second could pass for a start. */
    private static final String HEAD = "dd0307";

    private static final String TAIL = "dd0004";
    private static final String SHORT_FRAME = "dd0109d5";

    private final Rig rig = new Rig("scan.continuous=true", "readings.devices=" + METER);
    private final SimulatedDevice meter = rig.radio.add(Fixtures.device(FILE));

    @BeforeEach
    void loadProfile() {
        use(PROFILE);
    }

    @Test
    void aFieldIsSetByNameAndItsNeighboursStay() {
        rig.await(set("speed", "3"));

        assertThat(meter.value("characteristics/ffa3")).hasToString("a5b3c7");
        rig.await(set("first", "1"));
        assertThat(meter.value("characteristics/ffa5")).hasToString("012233");
    }

    @Test
    void aFieldThatIsACommandsArgumentIsSetByIt() {
        rig.await(set("mode", "'boost'"));

        assertThat(meter.value("characteristics/ffa2")).hasToString("0202");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            speed  | 6       | value: It must be from 1 to 5.
            speed  | '3'     | value: It must be a number.
            mode   | 'turbo' | It must be one of eco, boost.
            level  | 1       | There are: speed, beyond, low, first, typed, mode.
            typed  | 1       | not of the type that has typed
            beyond | 1       | ends before beyond does
            low    | true    | its other fields cannot be kept
            """)
    void whatCannotBeSetRightlyIsNotSent(String field, String value, String cause) {
        List<SimulatedDevice.Request.Kind> requests = new ArrayList<>();
        meter.onRequest(request -> requests.add(request.kind()));

        GattException failure = rig.failureOf(set(field, value));

        assertThat(failure.detail()).contains(cause);
        assertThat(failure.outcome()).contains(Outcome.NOT_SENT);
        assertThat(requests).isSubsetOf(SimulatedDevice.Request.Kind.READ);
    }

    @Test
    void aCommandGetsAWholeFrameAndSkipsWhatComesBefore() {
        Result.Value reply = answered(new Step.Command("status", json("{}"), false), "00", "ff" + HEAD, TAIL + "dd");

        assertThat(reply.hex()).hasToString(HEAD + TAIL);
        assertThat(reply.rest()).hasToString("dd");
        assertThat(reply.meaning()).isEqualTo(Meaning.whole(Map.of("level", 7L)));
    }

    @Test
    void aCommandPassesOverOtherFramesAndAFalseStart() {
        var level = new Step.Command("level", json("{}"), false);

        assertThat(answered(level, HEAD + TAIL, SHORT_FRAME).hex()).hasToString(SHORT_FRAME);
        assertThat(answered(level, "ddf0", SHORT_FRAME).hex()).hasToString(SHORT_FRAME);
    }

    @Test
    void theInsideOfAFrameThatNeverEndsIsNotTakenForOne() {
        Listener frames = listen(true, null);

        send("ddf0" + SHORT_FRAME);
        rig.pass(ofSeconds(10));

        assertThat(frames.values()).isEmpty();
        assertThat(frames.payloads(Payload.Gap.class)).hasSize(1);
    }

    @Test
    void aCommandInAnotherFileGetsTheFrameAndOneThatIsIgnoredEndsAtItsTimeout() {
        use("match: {name: Meter}\ncommands: [{name: own, characteristic: ffa2, hex: '09', replyFrom: ffa1}]", PROFILE);

        assertThat(answered(new Step.Command("own", json("{}"), false), HEAD, TAIL)
                        .hex())
                .hasToString(HEAD + TAIL);
        GattException ignored = rig.failureOf(rig.gateway
                .attributes()
                .send(METER, new Step.Command("level", json("{}"), false), CallOptions.DEFAULT));
        assertThat(ignored.detail()).endsWith("within 8s.");
        assertThat(ignored.outcome()).contains(Outcome.UNKNOWN);
    }

    @Test
    void aLoneFieldIsSetThoughTheDeviceRefusesToBeRead() {
        rig.await(set("speed", "1"));
        meter.failNextRequest(Att.READ_NOT_PERMITTED);
        rig.await(set("first", "7"));

        assertThat(meter.value("characteristics/ffa5")).hasToString("07");
    }

    @Test
    void framesBehindAFalseStartAreDeliveredOnceItIsGivenUp() {
        Listener frames = listen(true, null);

        send("ddf0", SHORT_FRAME, HEAD + TAIL);
        rig.pass(ofSeconds(5));

        assertThat(frames.payloads(Payload.Gap.class)).hasSize(1);
        assertThat(frames.values()).containsExactly(SHORT_FRAME, HEAD + TAIL);
        rig.await(rig.gateway
                .devices()
                .configure(METER, config -> config.withKey(DeviceKey.parse(SealedPackets.KEY.toString()))));
        assertThat(rig.gateway.readings())
                .extracting(Reading::value)
                .as("the readings, which a new key leaves alone")
                .containsExactly(7.0);
    }

    @Test
    void aProfilesWatchOutlastsAnotherFilesReloadThoughTheLastPacketDoesNotMatch() {
        Profile own = Profile.parse(
                "own.yaml",
                "match: {manufacturerData: {ffff: '07'}}\nwatch: [{every: 1m, path: characteristics/ffa3}]"
                        .getBytes(UTF_8));
        rig.gateway.useProfiles(List.of(own));
        rig.await(rig.gateway.devices().configure(METER, config -> config.withUseProfile(true)));
        rig.pass(ofSeconds(5));
        meter.flash(Fixtures.device(FILE.replace("ffff: 07", "ffff: 08")));
        rig.pass(ofSeconds(50));
        Listener polls =
                rig.listenTo(rig.gateway.streams().events(List.of(METER), Set.of(EventType.POLLED), any -> true, null));

        rig.gateway.useProfiles(List.of(own));
        rig.pass(ofMinutes(2));

        assertThat(polls.events()).hasSize(2);
    }

    @Test
    void whatCameBeforeAKeyOrIsImpossibleNowIsNoLongerShown() {
        for (String objects : List.of("1a01 039411", "03ffff")) {
            meter.flash(Fixtures.device(
                    FILE.replace("manufacturerData: {ffff: 07}", "serviceData: {fcd2: 40 " + objects + "}")));
            rig.pass(ofSeconds(2));
        }
        assertThat(rig.view(METER).decoded()).containsOnlyKeys("doorOpen");

        assertThat(rig.await(rig.gateway
                                .devices()
                                .configure(
                                        METER, config -> config.withKey(DeviceKey.parse(SealedPackets.KEY.toString()))))
                        .decoded())
                .isNull();
    }

    @Test
    void aGadgetWithTheNameOfACatalogueModelKeepsItsOwnDescriptor() {
        rig.radio.add(Fixtures.device("""
                address: AA:00:00:00:00:0A
                advertisement: {name: DL-Logger}
                services:
                  - uuid: fff0
                    characteristics: [{uuid: fff1, properties: [read], hex: 6608, descriptors: [{uuid: 2904, hex: 0efe2f27010000}]}]
                """));

        assertThat(rig.await(rig.gateway
                                .attributes()
                                .read("AA:00:00:00:00:0A", new Step.Read(Rig.path("fff1")), CallOptions.DEFAULT))
                        .meaning()
                        .decoded())
                .isEqualTo(Map.of("value", 21.5));
    }

    @Test
    void anExchangeWaitsForAFrameOnlyIfItsFirstPacketStartsOne() {
        var exchange = new Step.Exchange(
                new Step.Write(Rig.path("ffa2"), Fixtures.hex("01")),
                new Step.ReplySource.At(Rig.path("ffa1")),
                new Step.Until.FrameOrPacket());

        assertThat(answered(exchange, HEAD, TAIL).hex()).hasToString(HEAD + TAIL);
        Result.Value other = answered(exchange, "4f4b");
        assertThat(other.hex()).hasToString("4f4b");
        assertThat(other.meaning().decoded()).isNull();
    }

    @Test
    void aReplyThatFailsItsCheckIsGivenAndNotDecoded() {
        Result.Value reply = answered(new Step.Command("status", json("{}"), false), HEAD, "000000");

        assertThat(reply.hex()).hasToString(HEAD + "000000");
        assertThat(reply.meaning()).isEqualTo(new Meaning(null, "The frame fails its check."));
    }

    @Test
    void aStreamHasPacketsOrFramesAndNeverDecodesAFragment() {
        Listener everything = rig.listenTo(
                rig.gateway.streams().events(List.of(), Set.of(EventType.NOTIFICATION), any -> true, null));
        Listener packets = listen(false, null);
        Listener frames = listen(true, null);

        send(HEAD, TAIL + SHORT_FRAME);

        assertThat(packets.payloads(Payload.Notification.class))
                .extracting(packet -> packet.meaning().decoded())
                .containsExactly(null, Map.of("level", 9L));
        assertThat(frames.values()).containsExactly(HEAD + TAIL, SHORT_FRAME);
        assertThat(frames.payloads(Payload.Notification.class).get(0).meaning().decoded())
                .isEqualTo(Map.of("level", 7L));
        assertThat(everything.values()).isEqualTo(packets.values());
        assertThat(listen(true, frames.events().get(1).id().toString()).values())
                .containsExactly(SHORT_FRAME);
    }

    @Test
    void aFrameSpansNeitherALongPauseNorTwoLinksAndItsLossIsAGap() {
        Listener frames = listen(true, null);

        send(HEAD);
        rig.pass(ofSeconds(6));
        send(SHORT_FRAME, HEAD);
        meter.dropLink();
        rig.pass(ofSeconds(4));
        send(TAIL, SHORT_FRAME);

        assertThat(frames.values()).containsExactly(SHORT_FRAME, SHORT_FRAME);
        assertThat(frames.payloads(Payload.Gap.class)).hasSize(3);
    }

    @Test
    void aStreamOfFramesEndsWhenItsProfileGoesAndCannotBeOpenedWithoutOne() {
        Listener frames = listen(true, null);

        use();
        send(SHORT_FRAME);

        assertThat(frames.hasEnded()).isTrue();
        assertThat(frames.payloads(Payload.Problem.class)).singleElement().matches(Payload.Problem::fatal);
        assertThat(rig.failureOf(open(true, null)).detail()).startsWith("No profile gives");
    }

    @Test
    void aProfilesWatchSendsItsCommandOnlyOnceItIsTurnedOn() {
        use(
                PROFILE.replace("service: ffa0", "name: Meter")
                        + "watch: [{every: 1m, steps: [{op: set, field: speed, value: 2}, {op: command, name: mode, arguments: eco}]}]");
        rig.pass(ofMinutes(2));
        assertThat(meter.connectAttempts()).isZero();

        rig.await(rig.gateway.devices().configure(METER, config -> config.withUseProfile(true)));
        rig.pass(ofSeconds(5));

        assertThat(meter.value("characteristics/ffa3")).hasToString("a5b2c7");
        assertThat(meter.value("characteristics/ffa2")).hasToString("0201");
    }

    @Test
    void aDeviceShowsItsModelAndFieldsAndLosesThoseOfAProfileThatIsReplaced() {
        String broadcast =
                "model: %s\nadvertisements: [{manufacturer: ffff, fields: [{name: %s, type: uint8, unit: V}]}]";
        use(broadcast.formatted("Old", "before"));
        rig.pass(ofSeconds(2));
        use(broadcast.formatted("New", "after"), PROFILE);
        rig.await(set("speed", "1"));
        rig.pass(ofMinutes(2));

        assertThat(rig.view(METER).model()).isEqualTo("New");
        assertThat(rig.view(METER).decoded()).containsOnlyKeys("after");
        ProfileView profile = rig.await(rig.gateway.devices().profile(METER));
        assertThat(profile.fields())
                .extracting(field -> field.name() + " " + field.type() + " " + field.writable())
                .containsExactly(
                        "speed number true",
                        "beyond number true",
                        "low boolean true",
                        "first number true",
                        "typed number true",
                        "mode text true",
                        "level number false",
                        "after number false");
        assertThat(profile.commands())
                .extracting(ProfileView.CommandView::name)
                .containsExactly("level", "status", "mode");
    }

    @Test
    void aShopBoughtThermometerIsKnownThoughItAlsoSendsAnIBeaconFrame() {
        String reading = "name: GVH5075_0009, manufacturerData: {ec88: 00 8187cc 5a 00}";
        meter.flash(Fixtures.device(FILE.replace("name: Meter, manufacturerData: {ffff: 07}", reading)));
        rig.pass(ofSeconds(2));
        meter.flash(Fixtures.device(FILE.replace(
                "name: Meter, manufacturerData: {ffff: 07}",
                "manufacturerData: {004c: 0215 " + "11".repeat(20) + "c5}")));
        rig.pass(ofSeconds(2));

        DeviceView view = rig.view(METER);
        assertThat(view.model()).isEqualTo("Govee H5075");
        assertThat(view.company()).isNull();
        assertThat(view.decoded())
                .containsEntry("temperature", -10L)
                .containsEntry("humidity", 30L)
                .containsKey("major");
    }

    @Test
    void aProbeThatIsPulledOutLeavesNoTemperatureBehind() {
        for (String probe : List.of("157c", "ffff")) {
            meter.flash(Fixtures.device(FILE.replace(
                    "name: Meter, manufacturerData: {ffff: 07}",
                    "manufacturerData: {b2a1: 03 01000101 e4 01 86 %s 189c 0000}".formatted(probe))));
            rig.pass(ofSeconds(2));
            assertThat(rig.view(METER).decoded().get("temperatureProbe1")).isEqualTo(probe.equals("ffff") ? null : 55L);
        }
    }

    @Test
    void aCounterThatStartsAgainIsAnnouncedOnce() {
        rig.await(rig.gateway
                .devices()
                .configure(METER, config -> config.withKey(DeviceKey.parse(SealedPackets.KEY.toString()))));
        Listener events = rig.listenTo(
                rig.gateway.streams().events(List.of(METER), Set.of(EventType.COUNTER_RESTARTED), any -> true, null));

        for (int counter : List.of(700, 1, 2)) {
            Bytes packet = SealedPackets.btHome(meter.address(), "09%02x".formatted(counter % 256), counter);
            meter.flash(Fixtures.device(
                    FILE.replace("manufacturerData: {ffff: 07}", "serviceData: {fcd2: %s}".formatted(packet))));
            rig.pass(ofSeconds(3));
        }

        assertThat(events.payloads(Payload.CounterRestarted.class)).hasSize(1);
        assertThat(rig.view(METER).decoded()).containsEntry("count", 2L);
    }

    private void use(String... profiles) {
        rig.gateway.useProfiles(Stream.of(profiles)
                .map(yaml -> Profile.parse("meter.yaml", yaml.getBytes(UTF_8)))
                .toList());
    }

    private Mono<Result> set(String field, String value) {
        return rig.gateway.attributes().send(METER, new Step.SetField(field, json(value), false), CallOptions.DEFAULT);
    }

    private Result.Value answered(Step step, String... packets) {
        CompletableFuture<Result.Batch> batch = rig.gateway
                .attributes()
                .batch(METER, List.of(step), CallOptions.DEFAULT)
                .toFuture();
        rig.pass(ofSeconds(3));
        send(packets);
        rig.pass(ofSeconds(5));
        assertThat(batch).isDone();
        return (Result.Value) batch.join().results().get(0);
    }

    private Listener listen(boolean frames, String lastId) {
        return rig.listenTo(open(frames, lastId));
    }

    private Mono<Flux<Event>> open(boolean frames, String lastId) {
        return rig.gateway
                .streams()
                .listen(METER, Rig.path("ffa1"), new Listening(null, frames, false), lastId, CallOptions.DEFAULT);
    }

    private void send(String... packets) {
        Stream.of(packets).forEach(packet -> meter.send("characteristics/ffa1", Fixtures.hex(packet)));
        rig.pass(ofMillis(100));
    }

    private static JsonNode json(String text) {
        return Json.read(text.replace('\'', '"').getBytes(UTF_8));
    }
}
