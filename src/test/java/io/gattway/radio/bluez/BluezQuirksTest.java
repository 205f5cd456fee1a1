package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.AdapterView;
import io.gattway.device.CallOptions;
import io.gattway.device.DeviceFilter;
import io.gattway.device.ObservedDevice;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusProperties;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.Disposable;

class BluezQuirksTest {

    private static final String FIRST = FakeBluez.characteristicPath(0x10);

    private final FakeBluez bluez = new FakeBluez().start();

    @Test
    void aLinkIsUsedThoughConnectedIsNeverSignalled() {
        bluez.on("Get", call -> bluez.bus.reply(call, "v", new Variant<>(true)));
        bluez.on("Connect", call -> {
            bluez.succeed(call);
            bluez.addService(0x10);
            bluez.loop.after(ofMillis(100), () -> bluez.device("ServicesResolved", true));
        });
        assertThat(bluez.await(bluez.read("aaa1"))).isEqualTo("10");
        assertThat(bluez.calls).containsOnlyOnce("Connect");
    }

    @ParameterizedTest
    @CsvSource({"4A, random, true", "0A, random, true", "CA, random, false", "4A, public, false"})
    void aRandomAddressIsPrivateUnlessItIsStatic(String top, String type, boolean isPrivate) {
        var address = DeviceAddress.parse(top + ":00:00:00:00:07");
        bluez.addDevice(address.toString(), type);
        bluez.pass(ofSeconds(1));
        assertThat(bluez.gateway.observation().find(address).map(ObservedDevice::hasPrivateAddress))
                .contains(isPrivate);
    }

    @Test
    void aFlickerIsWaitedOutAndNotAnnounced() {
        Listener states = bluez.watch(EventType.CONNECTION);
        bluez.once("Connect", call -> {
            bluez.device("Connected", true);
            bluez.fail(call, "Failed", "le-connection-abort-by-local");
        });
        Pending<String> read = bluez.start(bluez.read("aaa1:0"));
        bluez.pass(ofSeconds(2));
        assertThat(bluez.calls).containsOnlyOnce("Connect");
        bluez.device("Connected", false);

        assertThat(read.result()).isEqualTo("10");
        assertThat(states.story()).containsExactly("connecting", "connected");
    }

    @Test
    void aConnectThatHangsIsCancelledWithDisconnect() {
        bluez.on("Connect", call -> {});
        assertThat(bluez.failureOf(bluez.read("aaa1:0")).code()).isEqualTo(ErrorCode.DEVICE_UNREACHABLE);
        bluez.pass(ofSeconds(1));
        assertThat(bluez.calls).containsOnlyOnce("Connect", "Disconnect").containsSubsequence("Connect", "Disconnect");
    }

    @Test
    void noConnectFollowsACancellationBeforeBluezHasAnsweredIt() {
        bluez.addDevice("AA:00:00:00:00:02");
        bluez.on("Connect", call -> {});
        bluez.on("Disconnect", call -> bluez.loop.after(ofMillis(50), () -> bluez.succeed(call)));
        Pending<String> first = bluez.start(bluez.read("aaa1:0"));
        bluez.pass(ofMillis(500));
        first.cancel();
        bluez.start(bluez.read("AA:00:00:00:00:02", "aaa1:0", CallOptions.DEFAULT));

        bluez.pass(ofMillis(45));
        assertThat(bluez.calls).containsOnlyOnce("Connect", "Disconnect");
        bluez.pass(ofMillis(10));
        assertThat(Collections.frequency(bluez.calls, "Connect")).isEqualTo(2);
    }

    @Test
    void aReadIsNoNotificationAndANotificationWithTheSameBytesIsNotLost() {
        Listener listener = bluez.listen("aaa1:0");
        bluez.once("ReadValue", call -> {
            bluez.value(FIRST, "01");
            bluez.value(FIRST, "10");
            bluez.answerRead(call, "10");
            bluez.value(FIRST, "10");
        });
        bluez.await(bluez.read("aaa1:0"));
        bluez.await(bluez.read("aaa1:0"));
        assertThat(listener.values()).containsExactly("01", "10", "10");
    }

    @Test
    void aNotificationDuringAReadThatFailsIsKept() {
        Listener listener = bluez.listen("aaa1:0");
        bluez.once("ReadValue", call -> {
            bluez.value(FIRST, "01");
            bluez.fail(call, "NotPermitted", "Read not permitted");
        });
        bluez.failureOf(bluez.read("aaa1:0"));
        bluez.once("ReadValue", call -> {
            bluez.value(FIRST, "02");
            bluez.dropLink();
        });
        bluez.await(bluez.read("aaa1:0"));
        assertThat(listener.values()).containsExactly("01", "02");
    }

    @Test
    void aNotificationBeforeTheReplyToStartNotifyIsKept() {
        bluez.on("StartNotify", call -> {
            bluez.value(FIRST, "");
            bluez.succeed(call);
        });
        assertThat(bluez.listen("aaa1:0").story()).containsExactly("subscribed", "");
    }

    @ParameterizedTest
    @CsvSource({
        "NotPermitted, Write not permitted, ATT_ERROR, 3, REJECTED",
        "NotPermitted, Not paired, PAIRING_REQUIRED, , REJECTED",
        "NotSupported, Operation is not supported, ATT_ERROR, 6, REJECTED",
        "InvalidArguments, Invalid offset, ATT_ERROR, 7, REJECTED",
        "InvalidArguments, Invalid Length, ATT_ERROR, 13, REJECTED",
        "NotAuthorized, Operation Not Authorized, ATT_ERROR, 8, REJECTED",
        "Failed, Operation failed with ATT error: 0xfe, ATT_ERROR, 254, REJECTED",
        "Failed, Operation failed with ATT error: 0x0e, ATT_ERROR, 14, UNKNOWN",
        "Failed, Not connected, LINK_LOST, , NOT_SENT",
        "Failed, Bad address, ATT_ERROR, , REJECTED",
        "NotPermitted, Write acquired, OPERATION_NOT_SUPPORTED, , NOT_SENT",
        "Unheard, of, DEVICE_UNREACHABLE, , UNKNOWN"
    })
    void errorsBecomeTheApisCodes(String kind, String text, ErrorCode code, Integer attCode, Outcome outcome) {
        bluez.on("WriteValue", call -> bluez.fail(call, kind, text));
        GattException failure = bluez.failureOf(bluez.write("aaa1:0", "01"));

        assertThat(failure.code()).isEqualTo(code);
        assertThat(failure.facts().get("attCode")).isEqualTo(attCode);
        assertThat(failure.outcome()).contains(outcome);
        assertThat(Collections.frequency(bluez.calls, "WriteValue")).isEqualTo(code == ErrorCode.LINK_LOST ? 3 : 1);
    }

    @Test
    void attError0x0eJustBeforeTheLinkDropsIsALostLink() {
        bluez.on("WriteValue", call -> {
            bluez.fail(call, "Failed", "Operation failed with ATT error: 0x0e");
            bluez.loop.after(ofMillis(50), bluez::dropLink);
        });
        assertThat(bluez.failureOf(bluez.write("aaa1:0", "01")).code()).isEqualTo(ErrorCode.LINK_LOST);
    }

    @Test
    void aCallThatIsNeverAnsweredFreesTheDevice() {
        bluez.once("WriteValue", call -> {});
        bluez.start(bluez.write("aaa1:0", "01"));
        assertThat(bluez.await(bluez.read("aaa1:0", CallOptions.DEFAULT.withTimeout(ofMinutes(2)))))
                .isEqualTo("10");
    }

    @Test
    void unansweredCallsStayBelowTheBusLimit() {
        bluez.on("Set", call -> {});
        List<Pending<AdapterView>> calls = IntStream.range(0, 300)
                .mapToObj(i -> bluez.start(bluez.gateway.adapters().setPowered("hci0", true)))
                .toList();

        assertThat(calls).allMatch(call -> call.failure().code() == ErrorCode.ADAPTER_UNAVAILABLE);
        assertThat(Collections.frequency(bluez.calls, "Set")).isBetween(1, 127);
    }

    @Test
    void reportsHoldOnlyNewDataAndNoRssi127() {
        Listener heard = bluez.watch(EventType.ADVERTISEMENT);
        bluez.device("ManufacturerData", companies(1));
        bluez.device("ManufacturerData", companies(1, 2));
        bluez.device("RSSI", (short) 127);
        bluez.device("Name", "no report");
        bluez.pass(ofMillis(1));

        List<Advertisement> reports = heard.payloads(Payload.Advertised.class).stream()
                .map(Payload.Advertised::report)
                .toList();
        assertThat(reports)
                .extracting(report -> report.manufacturerData().keySet())
                .containsExactly(Set.of("0001"), Set.of("0002"), Set.of());
        assertThat(reports).extracting(Advertisement::rssi).containsExactly(-60, -60, null);
    }

    @Test
    void dataKeepsTheOrderInWhichBluezGivesIt() {
        Listener heard = bluez.watch(EventType.ADVERTISEMENT);
        bluez.device("ManufacturerData", companies(9, 2, 7, 4, 1, 8));
        bluez.pass(ofMillis(1));

        assertThat(heard.payloads(Payload.Advertised.class)
                        .get(0)
                        .report()
                        .manufacturerData()
                        .keySet())
                .containsExactly("0009", "0002", "0007", "0004", "0001", "0008");
    }

    @Test
    void ourScanAsksForDuplicatesAndPassesOnARepeatedReading() {
        List<Object> filter = new ArrayList<>();
        bluez.on("SetDiscoveryFilter", call -> {
            filter.add(BusProperties.of(Bus.argumentsOf(call).get(0)).flag("DuplicateData"));
            bluez.succeed(call);
        });
        Listener heard =
                bluez.listenTo(bluez.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        bluez.pass(ofSeconds(1));
        IntStream.range(0, 2).forEach(i -> bluez.device("ManufacturerData", companies(1)));
        bluez.pass(ofMillis(1));

        assertThat(filter).containsExactly(Optional.of(true));
        assertThat(heard.payloads(Payload.Advertised.class))
                .hasSize(2)
                .allMatch(event -> event.report().manufacturerData().containsKey("0001"));
    }

    @Test
    void theRssiFilterIsDroppedForAControllerThatGivesNoRssi() {
        List<Integer> thresholds = new ArrayList<>();
        bluez.on("SetDiscoveryFilter", call -> {
            thresholds.add(BusProperties.of(Bus.argumentsOf(call).get(0))
                    .number("RSSI")
                    .orElse(null));
            bluez.succeed(call);
        });
        bluez.listenTo(bluez.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        bluez.pass(ofSeconds(5));
        assertThat(thresholds).as("while nothing is heard").containsExactly(-127, null);

        bluez.device("RSSI", (short) 127);
        bluez.pass(ofSeconds(5));
        assertThat(thresholds).containsExactly(-127, null, null);

        bluez.device("RSSI", (short) -70);
        bluez.pass(ofSeconds(5));
        assertThat(thresholds.get(thresholds.size() - 1)).isBetween(-127, -126);
    }

    @Test
    void aScanIsRefreshedWithNoStopAndOnlyWhileTheControllerRepeatsNothing() {
        bluez.listenTo(bluez.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        Disposable reports = bluez.loop.repeat(ofMillis(400), round -> bluez.device("ManufacturerData", companies(1)));
        bluez.pass(ofSeconds(30));
        assertThat(bluez.calls).containsOnlyOnce("SetDiscoveryFilter");

        reports.dispose();
        bluez.pass(ofSeconds(5));
        bluez.await(bluez.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)));
        bluez.on("SetDiscoveryFilter", call -> {
            bluez.succeed(call);
            bluez.loop.after(ofMillis(200), () -> bluez.device("ManufacturerData", companies(1)));
        });
        bluez.device("ManufacturerData", companies(1));
        bluez.pass(ofSeconds(15));
        assertThat(Collections.frequency(bluez.calls, "SetDiscoveryFilter")).isGreaterThan(10);
        assertThat(bluez.calls).doesNotContain("StopDiscovery");
    }

    private static Variant<?> companies(int... ids) {
        return new Variant<>(
                IntStream.of(ids)
                        .boxed()
                        .collect(Collectors.toMap(
                                id -> new UInt16(id),
                                id -> new Variant<>(new byte[] {7}),
                                (first, second) -> first,
                                LinkedHashMap::new)),
                "a{qv}");
    }
}
