package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.device.LinkRequest.Preset;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Ability;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Phy;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

class LinkTuningTest {

    private static final String GADGET = Rig.GADGET;
    private static final String OTHER = Rig.addressOf(2);
    private static final LinkParameters AT_FIRST = new LinkParameters(ofMillis(50), 0, ofMillis(420));

    private final Rig rig = new Rig();

    private static LinkRequest request(String members) {
        return LinkRequest.parse(Json.read(("{" + members.replace('\'', '"') + "}").getBytes(UTF_8)));
    }

    private Mono<ConnectionView> tune(String device, String members) {
        return rig.gateway.devices().tune(device, request(members), CallOptions.DEFAULT);
    }

    private void settle() {
        rig.await(rig.hold());
        rig.pass(ofSeconds(2));
    }

    private Duration interval() {
        return rig.gadget.linkParameters().orElseThrow().interval();
    }

    private Pending<Result> startLargeWrite() {
        Step.Write write = new Step.Write(
                Rig.path("fff1"),
                Bytes.of(new byte[20_000]),
                null,
                0,
                false,
                new Step.Chunking(100, Duration.ZERO),
                null,
                false);
        Pending<Result> writing = rig.start(rig.gateway.attributes().write(GADGET, write, CallOptions.DEFAULT));
        rig.pass(ofSeconds(1));
        return writing;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'preset':'fast'                           | 15    | 0 | 5000
            'preset':'low-power'                      | 120   | 2 | 5000
            'preset':'low-power','latency':0          | 120   | 0 | 5000
            'interval':7.5                            | 7.5   | 0 | 420
            'interval':31                             | 31.25 | 0 | 420
            'interval':'1s'                           | 1000  | 0 | 6000
            'latency':4                               | 50    | 4 | 1500
            'supervisionTimeout':'2s'                 | 50    | 0 | 2000
            'interval':4000,'latency':2               | 4000  | 2 | 32000
            """)
    void whatIsNotGivenStaysUnlessTheTimeoutMustGrow(String members, double interval, int latency, int timeout) {
        ConnectionView link = rig.await(tune(GADGET, members));
        rig.pass(ofSeconds(5));

        assertThat(List.of(link, rig.connection()))
                .allSatisfy(view -> assertThat(view)
                        .extracting(
                                ConnectionView::interval, ConnectionView::latency, ConnectionView::supervisionTimeout)
                        .containsExactly(interval, latency, timeout));
        rig.assertAtRest();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                                        | Give preset
            'interval':7                              | 7.5 to 4000
            'interval':'soon'                         | milliseconds
            'latency':500                             | latency
            'preset':'quick'                          | low-power
            'phy':'3m'                                | le-2m
            'interval':100,'supervisionTimeout':200   | more than 2 × interval
            'interval':4000,'latency':3               | 32000 ms at most
            'latency':499,'supervisionTimeout':100    | more than 2 × interval
            'intervall':30                            | not a known field
            """)
    void aWrongRequestNamesItsFault(String members, String cause) {
        assertThatThrownBy(() -> request(members)).hasMessageContaining(cause);
    }

    @Test
    void theReplySaysWhatWasReallySet() {
        rig.addGadget(2, "link: {minInterval: 30ms, phys: [2m]}");

        ConnectionView link = rig.await(tune(OTHER, "'preset':'fast','phy':'coded'"));

        assertThat(link.interval()).isEqualTo(30);
        assertThat(link.phy()).isEqualTo(Phy.LE_1M);
        assertThat(rig.await(tune(OTHER, "'phy':'2M'")).phy()).isEqualTo(Phy.LE_2M);
    }

    @Test
    void aMissingAbilityGivesItsRemedyAndChangesNothing() {
        rig.adapter.withhold(Ability.PHY, "Buy another.");
        settle();

        GattException refusal = rig.failureOf(tune(GADGET, "'preset':'fast','phy':'2m'"));

        assertThat(refusal.code()).isEqualTo(ErrorCode.OPERATION_NOT_SUPPORTED);
        assertThat(refusal.detail()).contains("hci0", "Buy another.");
        assertThat(rig.gadget.linkParameters()).contains(AT_FIRST);
        assertThat(rig.connection().phy()).isNull();
        AdapterView adapter = rig.await(rig.gateway.adapters().get("hci0"));
        assertThat(adapter.abilities()).containsExactly(Ability.RSSI, Ability.PARAMETERS, Ability.CHANNELS);
        assertThat(adapter.remedies()).isEqualTo(Map.of("phy", "Buy another."));
    }

    @Test
    void switchedOffItLeavesLinksAsTheyAre() {
        rig.restart("control.enabled=false");
        settle();
        startLargeWrite();

        assertThat(rig.gadget.linkParameters()).contains(AT_FIRST);
        assertThat(rig.connection().rssi()).isNull();
        assertThat(rig.failureOf(tune(GADGET, "'preset':'fast'")).detail()).contains("gattway.control.enabled");
    }

    @Test
    void theStoredSettingAppliesAtOnceAndToEachNewLink() {
        settle();
        rig.configure(config -> config.withConnection(request("'preset':'low-power','phy':'coded'")));
        rig.pass(ofSeconds(1));
        assertThat(rig.gadget.linkParameters()).contains(Preset.LOW_POWER.parameters());

        rig.restart();
        settle();
        rig.gadget.dropLink();
        rig.pass(ofSeconds(10));

        assertThat(rig.gadget.linkParameters()).contains(Preset.LOW_POWER.parameters());
        assertThat(rig.connection().phy()).isEqualTo(Phy.LE_CODED);
    }

    @Test
    void aDeclaredSettingOutlastsTheBoostOfTheFirstDiscovery() {
        rig.restart("devices[0].address=" + GADGET, "devices[0].connection.interval=100");

        settle();

        assertThat(interval()).isEqualTo(ofMillis(100));
    }

    @Test
    void aSettingThatCannotBeAppliedIsToldAndTheLinkWorks() {
        rig.adapter.withhold(Ability.PARAMETERS, "Ask root.");
        rig.configure(config -> config.withConnection(request("'preset':'fast'")));
        Listener events = rig.watch(EventType.PROBLEM);

        assertThat(rig.await(rig.read("fff1"))).isEqualTo("00");

        assertThat(events.payloads(Payload.Problem.class)).singleElement().satisfies(problem -> {
            assertThat(problem.detail()).contains("Ask root.");
            assertThat(problem.fatal()).isFalse();
        });
    }

    @Test
    void onlyTheFirstDiscoveryIsBoosted() {
        rig.await(rig.hold());
        rig.pass(ofMillis(200));
        assertThat(interval()).isEqualTo(ofMillis(15));
        rig.pass(ofSeconds(2));
        assertThat(rig.gadget.linkParameters()).contains(AT_FIRST);

        rig.gadget.dropLink();
        rig.passUntil(rig.gadget::isConnected);
        rig.pass(ofMillis(200));
        assertThat(rig.gadget.linkParameters()).contains(AT_FIRST);
    }

    @Test
    void aLargeWriteIsBoostedAndWhatWasAskedForComesBack() {
        settle();
        rig.await(tune(GADGET, "'preset':'low-power'"));

        Pending<Result> writing = startLargeWrite();
        assertThat(rig.gadget.linkParameters()).contains(new LinkParameters(ofMillis(15), 0, ofSeconds(5)));
        writing.cancel();
        rig.pass(ofSeconds(2));

        assertThat(rig.gadget.linkParameters()).contains(Preset.LOW_POWER.parameters());
    }

    @Test
    void whatTheDeviceOrAClientAsksForDuringABoostStays() {
        settle();
        Pending<Result> writing = startLargeWrite();
        rig.gadget.changeLinkParameters(Preset.BALANCED.parameters());
        writing.result();
        rig.pass(ofSeconds(2));
        assertThat(rig.gadget.linkParameters()).contains(Preset.BALANCED.parameters());

        writing = startLargeWrite();
        rig.await(tune(GADGET, "'latency':1"));
        writing.result();
        rig.pass(ofSeconds(2));
        assertThat(rig.gadget.linkParameters()).contains(new LinkParameters(ofMillis(45), 1, ofSeconds(5)));
    }

    @Test
    void thereIsNoBoostWhereTheSettingForbidsIt() {
        rig.configure(config -> config.withConnection(request("'boost':false")));
        rig.await(rig.hold());

        startLargeWrite();

        assertThat(rig.gadget.linkParameters()).contains(AT_FIRST);
    }

    @Test
    void anotherProgramsLinkIsNotBoosted() {
        rig.adapter.connectFromOutside(rig.gadget);
        rig.await(rig.hold());

        startLargeWrite();

        assertThat(rig.gadget.linkParameters()).contains(AT_FIRST);
    }

    @Test
    void presenceAndTheDeviceFollowTheSignalOfALink() {
        Listener events = rig.watch(EventType.PRESENCE);
        settle();

        rig.gadget.setSignal("hci0", -105);
        assertThat(rig.connection().rssi()).isEqualTo(-105);
        rig.pass(ofMinutes(1));
        rig.gadget.setSignal("hci0", -40);
        rig.pass(ofMinutes(1));

        assertThat(rig.view(GADGET).rssi()).isEqualTo(-40);
        assertThat(events.payloads(Payload.PresenceChanged.class))
                .extracting(event -> Text.of(event.state()))
                .containsExactly("arrived", "left", "arrived");
    }

    @Test
    void theSignalOfTheLastLinkCountsInTheChoiceOfAdapterAndGateway() {
        settle();
        DeviceAddress address = DeviceAddress.parse(GADGET);
        int before = rig.gateway.linkControl().prospectOf(address).orElseThrow().score();

        rig.gadget.setSignal("hci0", -90);
        rig.pass(ofSeconds(6));

        assertThat(rig.gateway.linkControl().prospectOf(address).orElseThrow().score())
                .isEqualTo(before - 30);
    }
}
