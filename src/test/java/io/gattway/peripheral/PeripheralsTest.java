package io.gattway.peripheral;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.device.CallOptions;
import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceView;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.events.EventType;
import io.gattway.events.Payload.Hosted;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkState;
import io.gattway.testing.Driver;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

class PeripheralsTest {

    private static final String LAMP =
            "{advertisement: {name: lamp}, services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [read, write, notify], hex: 01%s}]}]}";
    private static final String PLAIN = LAMP.formatted("");
    private static final AttributePath POWER = Driver.path("fff1");

    private final Rig rig = new Rig();

    private Mono<PeripheralView> put(String name, String file, String adapter) {
        return rig.peripherals.put(name, file.getBytes(UTF_8), adapter, null);
    }

    /** Gives its address. */
    private String host(String file) {
        return rig.await(put("lamp", file, null)).address().toString();
    }

    private Mono<String> read(String device) {
        return rig.read(device, "fff1", CallOptions.DEFAULT);
    }

    private Mono<Result> write(String device, String hex, int offset) {
        return rig.gateway
                .attributes()
                .write(
                        device,
                        new Step.Write(POWER, Bytes.parseHex(hex), null, offset, false, null),
                        CallOptions.DEFAULT);
    }

    private PeripheralView lamp() {
        return rig.peripherals.get("lamp");
    }

    private Listener takeOver(Object client) {
        return rig.listenTo(Mono.fromSupplier(() -> rig.peripherals.takeOver("lamp", POWER, client, Mono.never())));
    }

    private String nextRequest(Listener client) {
        int before = client.events().size();
        rig.passUntil(
                () -> client.payloads(Hosted.class).stream().skip(before).anyMatch(event -> event.request() != null));
        return ((Hosted) client.events().get(client.events().size() - 1).payload()).request();
    }

    @Test
    void aCentralCanNeitherReadNorWriteWhatOnlyNotifies() {
        String address = host(PLAIN.replace("read, write, ", ""));

        assertThat(List.of(
                        new Step.Read(POWER, 0, null, null, true),
                        new Step.Write(POWER, Bytes.parseHex("02"), null, 0, false, null, null, true)))
                .extracting(step -> rig.failureOf(
                                rig.gateway.attributes().batch(address, List.of(step), CallOptions.DEFAULT))
                        .facts()
                        .get("attCode"))
                .containsExactly(Att.READ_NOT_PERMITTED, Att.WRITE_NOT_PERMITTED);
    }

    @Test
    void itComesBackAfterARestartWithTheValuesOfItsFile() {
        String address = host(PLAIN);
        rig.await(write(address, "02", 0));

        rig.restart();

        assertThat(rig.await(read(address))).isEqualTo("01");
        rig.await(rig.peripherals.delete("lamp"));
        rig.restart();
        assertThat(rig.peripherals.list()).isEmpty();
    }

    @Test
    void itComesBackWithItsValuesWhenTheStackDoes() {
        String address = host(PLAIN);
        rig.radio.setRunning(false);
        rig.await(rig.peripherals.setValue("lamp", POWER, Bytes.parseHex("07")));
        rig.pass(ofMinutes(10));
        assertThat(lamp().state()).isEqualTo(PeripheralView.State.OFF_AIR);
        assertThat(lamp().problem()).contains("stack is down");
        assertThat(rig.failureOf(put("other", PLAIN, null)).code()).isEqualTo(ErrorCode.ADAPTER_UNAVAILABLE);

        rig.radio.setRunning(true);

        assertThat(lamp().problem()).isNull();
        assertThat(rig.await(read(address))).isEqualTo("07");
    }

    @Test
    void aPinnedOneWaitsForItsAdapterUnderAnyNameWhileAnotherMovesOn() {
        rig.await(put("lamp", PLAIN, null));
        rig.await(put("pinned", "adapter: hci0", null));
        rig.plugIn(1);

        rig.radio.unplug("hci0");

        rig.pass(ofSeconds(5));
        assertThat(lamp().adapter()).isNull();
        rig.pass(ofSeconds(20));
        assertThat(lamp().adapter()).isEqualTo("hci1");
        PeripheralView pinned = rig.peripherals.get("pinned");
        assertThat(pinned.problem()).contains(pinned.pinnedAdapter() + " is off or absent");
        rig.radio.plugIn("hci7", pinned.pinnedAdapter());
        assertThat(rig.peripherals.get("pinned").adapter()).isEqualTo("hci7");
        assertThat(rig.failureOf(put("x", PLAIN, "hci9")).code()).isEqualTo(ErrorCode.ADAPTER_NOT_FOUND);
    }

    @Test
    void aFullAdapterPassesOnToTheNextUntilAllAreFull() {
        rig.plugIn(1);

        List<String> adapters = IntStream.range(0, 10)
                .mapToObj(number -> rig.await(put("b" + number, "{}", null)).adapter())
                .toList();

        assertThat(adapters).containsOnly("hci0", "hci1");
        assertThat(rig.failureOf(put("more", "{}", null)).facts()).containsEntry("limit", 5);
        assertThat(rig.await(put("b0", PLAIN, null)).services())
                .as("a replacement needs no further room")
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{advertisement: {name: new}}",
                "{advertisement: {name: new}, services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [read, write, notify]}]}]}"
            })
    void aChangeThatCannotBeStoredIsUndone(String file) {
        String address = host(PLAIN);
        rig.await(write(address, "02", 0));
        rig.storage.setFull(true);

        assertThat(rig.failureOf(put("lamp", file, null)).code()).isEqualTo(ErrorCode.STORAGE_FAILED);
        assertThat(rig.failureOf(put("other", file, null)).code()).isEqualTo(ErrorCode.STORAGE_FAILED);
        assertThat(rig.failureOf(rig.peripherals.delete("lamp")).code()).isEqualTo(ErrorCode.STORAGE_FAILED);

        assertThat(rig.await(read(address))).isEqualTo("02");
        assertThat(rig.view(address).name()).isEqualTo("lamp");
        assertThat(rig.peripherals.list()).hasSize(1);
    }

    @Test
    void aNewAdvertisementKeepsTheCentralsAndNewAttributesEndTheStreams() {
        rig.await(read(host(PLAIN)));
        Listener client = takeOver("client");

        host(PLAIN.replace("name: lamp", "name: other"));

        assertThat(lamp().centrals()).hasSize(1);
        assertThat(lamp().takenOver()).hasSize(1);
        assertThat(client.hasEnded()).isFalse();
        host(PLAIN.replace("fff0", "fff9"));
        assertThat(client.hasEnded()).isTrue();
        assertThat(lamp().takenOver()).isEmpty();
    }

    @Test
    void aLateClientCostsTheCentralFourSecondsAndOneThatLeavesNone() {
        String address = host(PLAIN);
        rig.await(read(address));
        Listener client = takeOver("client");

        Pending<Result> late = rig.start(write(address, "02", 0));
        String request = nextRequest(client);

        assertThat(late.failure().facts()).containsEntry("attCode", Att.UNLIKELY_ERROR);
        assertThat(late.took()).isBetween(ofSeconds(4), ofMillis(4100));
        assertThat(rig.failureOf(rig.peripherals.answer("client", request, null, null))
                        .code())
                .isEqualTo(ErrorCode.NOT_FOUND);
        Pending<Result> abandoned = rig.start(write(address, "03", 0));
        nextRequest(client);
        client.dispose();
        assertThat(abandoned.failure().facts()).containsEntry("attCode", Att.UNLIKELY_ERROR);
        assertThat(abandoned.took()).isLessThan(ofMillis(100));
        assertThat(rig.peripherals.value("lamp", POWER, null).hex()).hasToString("01");
    }

    @Test
    void onlyTheHolderAnswersAndABadAnswerCanBeCorrected() {
        String address = host(PLAIN);
        Listener client = takeOver("client");
        Pending<String> read = rig.start(read(address));
        String request = nextRequest(client);
        Bytes value = Bytes.parseHex("0a");

        assertThatThrownBy(() -> rig.peripherals.takeOver("lamp", POWER, "rival", Mono.never()))
                .hasMessageContaining("only one can");
        assertThat(rig.failureOf(rig.peripherals.answer("rival", request, value, null))
                        .code())
                .isEqualTo(ErrorCode.NOT_FOUND);
        assertThat(rig.failureOf(rig.peripherals.answer("client", request, null, null)))
                .hasMessageContaining("either a value or attCode");
        assertThat(rig.failureOf(rig.peripherals.answer("client", request, null, 0x13)))
                .hasMessageContaining("0x80 to 0x9f");
        assertThat(rig.failureOf(rig.peripherals.answer("client", request, Bytes.of(new byte[513]), null)))
                .hasMessageContaining("512");
        rig.await(rig.peripherals.answer("client", request, value, null));

        assertThat(read.result()).isEqualTo("0a");
    }

    @Test
    void anEncryptedValueNeedsPairing() {
        String address = host(LAMP.formatted(", encrypted: true"));

        assertThat(rig.failureOf(read(address)).code()).isEqualTo(ErrorCode.PAIRING_REQUIRED);
    }

    @Test
    void aWriteAtAnOffsetKeepsWhatIsBeforeIt() {
        String address = host(PLAIN);

        rig.await(write(address, "0203", 1));

        assertThat(rig.await(read(address))).isEqualTo("010203");
        assertThat(rig.failureOf(write(address, "ff", 4)).facts()).containsEntry("attCode", Att.INVALID_OFFSET);
    }

    @Test
    void cyclesAndAnswersRunAndANotificationThatIsCutIsReported() {
        String address = host(LAMP.formatted(", cycle: {every: 1s, values: [0a, 0b]}, answer: {hex: ee}"));
        Listener events = rig.watch(EventType.PERIPHERAL);
        Listener central =
                rig.listenTo(rig.gateway.streams().notifications(address, POWER, null, null, CallOptions.DEFAULT));

        rig.pass(ofMillis(3500));
        rig.await(write(address, "00", 0));
        rig.await(rig.peripherals.setValue("lamp", POWER, Bytes.of(new byte[300])));

        assertThat(central.values()).containsExactly("0a", "0b", "0a", "ee", "00".repeat(244));
        assertThat(events.payloads(Hosted.class))
                .extracting(Hosted::action)
                .containsExactly(
                        Hosted.Action.CONNECTED,
                        Hosted.Action.SUBSCRIBED,
                        Hosted.Action.WRITE,
                        Hosted.Action.TRUNCATED);
    }

    @Test
    void aStreamThatResumesAfterThePeripheralWasReplacedGetsAGap() {
        String address = host(PLAIN);
        Listener before = rig.listenTo(Mono.fromSupplier(() -> rig.peripherals.events("lamp", null, null)));
        rig.await(write(address, "01", 0));
        before.dispose();
        rig.await(write(address, "42", 0));
        host(PLAIN.replace("fff1", "fff2"));

        Listener after = rig.listenTo(Mono.fromSupplier(() -> rig.peripherals.events("lamp", null, before.lastId())));
        assertThat(after.story()).contains("id-expired");
    }

    @Test
    void theCentralRoleNamesTheClashAndLeavesOthersLinksAlone() {
        rig.await(read(host(PLAIN)));
        rig.gadget.refuseNextConnects(1000);

        assertThat(rig.failureOf(rig.read("fff1")))
                .hasMessageContaining("A central is connected to a peripheral hosted on hci0");
        assertThat(rig.failureOf(read("BB:00:00:00:00:00"))).hasMessageContaining("cannot connect to itself");
        rig.adapter.connectFromOutside(rig.gadget);
        rig.pass(ofSeconds(1));
        assertThat(rig.connection().state()).isEqualTo(LinkState.DISCONNECTED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {advertisement: {name: 123456789012345678901234567890}} | takes 30 bytes in UTF-8, and the limit is 29
            {advertisement: {name: "a\\0b"}} | control character
            {advertisement: {manufacturerData: {1: 00112233445566778899aabbccddeeff001122334455667788}}} | takes 32 bytes, and the limit is 31
            {advertisement: {connectable: true, serviceUuids: [180d, 180f, 6e400001b5a3f393e0a9e50e24dcca9e], serviceData: {180d: 01}}} | takes 32 bytes
            {services: [{uuid: aaa0, includes: [bbb0]}, {uuid: bbb0, includes: [aaa0]}]} | in a circle
            {services: [{uuid: aaa0, characteristics: [{uuid: aaa1, properties: []}]}]} | has no properties
            {servces: []} | is not a known key
            advertisement:  name: xservices: | --data-binary
            """)
    void aFileThatCannotGoOnAirIsRefusedWithTheCause(String file, String cause) {
        host(PLAIN);

        assertThat(rig.failureOf(put("lamp", file, null))).hasMessageContaining(cause);
        assertThat(lamp().services()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "..", ".hidden", "a/b", "a b", "é"})
    void aNameIsAPlainWord(String name) {
        assertThat(rig.failureOf(put(name, PLAIN, null))).hasMessageContaining("1 to 64 letters");
    }

    @Test
    void jsonIsReadAsAnyProgramWritesIt() {
        host(
                "{\r\n\t\"address\": null,\n\t\"advertisement\":\t{\"name\":\"a\\/b \\\\/ \\\"\\u00e9\\ud83d\\ude00\", \"txPower\": null}}");

        assertThat(lamp().advertisement().name()).isEqualTo("a/b \\/ \"é😀");
        assertThat(lamp().notes()).isEmpty();
    }

    @Test
    void whatCannotBeFollowedOnAirIsNoted() {
        host(
                "{mtu: 100, services: [{uuid: 180a, characteristics: [{uuid: 2a29, properties: [read], refuse: {read: 0x13}, latency: 9s, descriptors: [{uuid: 2902}]}]}]}");

        assertThat(String.join("\n", lamp().notes()))
                .contains(
                        "no effect on air: mtu",
                        "180a of its own",
                        "refuses with 0x0e",
                        "answers after 4s",
                        "does not notify");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void whateverHappensTheAirAndTheDiskEndUpAgreeing(long seed) {
        var random = new Random(seed);
        List<Pending<?>> calls = new ArrayList<>();
        for (int step = 0; step < 200; step++) {
            String name = "p" + random.nextInt(7);
            switch (random.nextInt(8)) {
                case 0 -> rig.storage.setFull(random.nextInt(3) == 0);
                case 1 -> rig.radio.setRunning(random.nextInt(3) != 0);
                case 2 -> rig.adapter.setPowered(random.nextInt(3) != 0);
                case 3 -> calls.add(rig.start(rig.peripherals.delete(name)));
                default ->
                    calls.add(rig.start(put(
                            name, PLAIN.replace("lamp", "v" + step).replace("fff0", "fff" + random.nextInt(2)), null)));
            }
            rig.pass(ofMillis(random.nextInt(15)));
        }
        rig.radio.setRunning(true);
        rig.adapter.setPowered(true);
        rig.pass(ofMinutes(10));

        assertThat(calls).allMatch(call -> call.endings() == 1);
        List<String> names = rig.peripherals.list().stream()
                .map(view -> view.advertisement().name())
                .toList();
        List<String> heard = rig
                .await(rig.gateway.devices().list(new DeviceFilter("v", null, null, null, null, null), ofSeconds(2)))
                .stream()
                .map(DeviceView::name)
                .toList();
        assertThat(heard).hasSize(Math.min(5, names.size())).isSubsetOf(names);
        rig.restart();
        assertThat(rig.peripherals.list())
                .map(view -> view.advertisement().name())
                .isEqualTo(names);
    }
}
