package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import tools.jackson.databind.JsonNode;

/** What must hold on every radio that can control its links. Each test has its own device, so they can run at once. */
interface LinkControlContract extends UsesGateway {

    /** The settings that the suite expects. */
    List<String> SETTINGS = List.of("--gattway.links.idle-timeout=2s");

    /** The interval of a boost, and the one that Linux gives a new link, in ms. */
    double FAST = 15;

    double USUAL = 50;

    /** A device that takes any parameters and PHY. */
    FarEnd newDevice();

    /** One that has only the 1M PHY, and goes no faster than 30 ms. */
    FarEnd newModestDevice();

    /** One whose discovery takes so long that even a busy gateway learns of the link before that has ended. */
    default FarEnd newSlowDevice() {
        return newDevice();
    }

    /** The name or address of the adapter that hears them. */
    String adapter();

    /** That of one for a peripheral, which the gateway can itself connect to. */
    String hostingAdapter();

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void theAdapterListsAllAbilitiesAndNeedsNoRemedy() {
        String path = "/adapters/" + adapter();
        eventually(() -> {
            JsonNode adapter = client().get(path).expect(200).json();
            assertThat(adapter.get("abilities"))
                    .map(JsonNode::asString)
                    .containsExactlyInAnyOrder("rssi", "parameters", "phy", "channels");
            assertThat(adapter.get("remedies")).isEmpty();
        });
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void theRssiOfALinkIsReadLive() {
        FarEnd device = newDevice();
        hold(device);
        for (int signal : List.of(-47, -83)) {
            device.setSignal(signal);
            assertThat(connection(device).get("rssi").asInt()).isEqualTo(signal);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void presetsNumbersAndPhysAreSetOnTheLink() {
        FarEnd device = hold(newDevice());

        assertSets(device, "{'preset':'low-power'}", "{'interval':120,'latency':2,'supervisionTimeout':5000}");
        assertSets(device, "{'preset':'balanced'}", "{'interval':45,'latency':0,'supervisionTimeout':5000}");
        assertSets(device, "{'preset':'fast','phy':'le-2m'}", "{'interval':15,'latency':0,'phy':'le-2m'}");
        String numbers = "{'interval':22.5,'latency':3,'supervisionTimeout':2000}";
        assertSets(device, numbers, numbers);
        assertSets(device, "{'phy':'le-coded'}", "{'interval':22.5,'latency':3,'phy':'le-coded'}");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void theReplySaysWhatWasReallySet() {
        assertSets(hold(newModestDevice()), "{'interval':7.5,'phy':'le-2m'}", "{'interval':30,'phy':'le-1m'}");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aStoredSettingIsAppliedToEachNewLink() {
        FarEnd device = newDevice();
        String wanted = "{'interval':35,'latency':1,'supervisionTimeout':3000,'phy':'le-2m'}";
        Client.Answer stored = client().send("PATCH", device.path(), "{'connection':%s}".formatted(wanted));
        assertHas(stored.expect(200).json().get("connection"), wanted);
        hold(device);
        eventually(() -> assertLinkHas(device, wanted));
        assertSets(device, "{'interval':25,'phy':'le-1m'}", "{'interval':25,'phy':'le-1m'}");

        device.dropLink();

        eventually(() -> assertLinkHas(device, wanted));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void theFirstDiscoveryIsBoostedAndTheIntervalRestored() {
        FarEnd device = newSlowDevice();

        client().read(device.path() + "/characteristics/fff1");
        hold(device);

        eventually(() -> assertThat(device.intervals()).endsWith(FAST, USUAL));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aLargeWriteIsBoostedUnlessThatIsTurnedOff() {
        FarEnd device = hold(newDevice());
        assertSets(device, "{'interval':40}", "{'interval':40}");
        int before = device.intervals().size();

        writeMuch(device);
        eventually(() -> assertThat(device.intervals().stream().skip(before)).containsExactly(FAST, 40.0));

        assertSets(device, "{'interval':35,'boost':false}", "{'interval':35}");
        writeMuch(device);
        assertThat(device.intervals().stream().skip(before)).containsExactly(FAST, 40.0, 35.0);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void twoChannelsEchoTheirOwnPacketsWhole() {
        FarEnd device = newDevice();
        try (ChannelClient one = client().channel(device.path() + "/channels/128");
                ChannelClient other = client().channel(device.path() + "/channels/0x80?mtu=600")) {
            assertHas(
                    one.next("channel"),
                    "{'device':'%s','psm':128,'sendMtu':512,'receiveMtu':2048}".formatted(device.address()));
            assertHas(other.next("channel"), "{'psm':128,'sendMtu':512,'receiveMtu':600}");
            List<Integer> sizes = List.of(1, 245, 246, 512, 20);

            for (int size : sizes) {
                one.send(noise(size, 1));
                other.send(noise(size, 2));
            }

            for (int size : sizes) {
                assertThat(one.packet()).isEqualTo(noise(size, 1));
                assertThat(other.packet()).isEqualTo(noise(size, 2));
            }
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aFlushIsAnsweredAmongTheEchoesOfMorePacketsThanThereAreCredits() {
        try (ChannelClient channel = echo(newDevice())) {
            IntStream.range(0, 40).forEach(number -> channel.send(numbered(number)));
            channel.flush();

            List<Object> messages =
                    IntStream.rangeClosed(0, 40).mapToObj(i -> channel.next()).toList();
            assertThat(messages)
                    .filteredOn(byte[].class::isInstance)
                    .containsExactly(IntStream.range(0, 40)
                            .mapToObj(LinkControlContract::numbered)
                            .toArray());
            assertThat(messages).contains(json("{'type':'flushed'}"));
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aPlainRequestGivesTheSizesAndAnUnknownPsmIsRefused() {
        FarEnd device = newDevice();

        assertHas(
                client().get(device.path() + "/channels/128?mtu=100")
                        .expect(200)
                        .json(),
                "{'type':'channel','psm':128,'sendMtu':512,'receiveMtu':100}");
        client().get(device.path() + "/channels/0x99").expectProblem(405, "operation-not-supported");
        assertThat(client().refusedHandshake(device.path() + "/channels/0x99")).isEqualTo(405);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void tooLongAPacketEndsTheChannel() {
        try (ChannelClient channel = echo(newDevice())) {
            channel.send(new byte[513]);

            channel.expectProblem("value-too-long");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aDeviceThatClosesAChannelEndsItCleanlyAndALostLinkDoesNot() {
        FarEnd device = newDevice();
        try (ChannelClient channel = echo(device)) {
            device.closeChannels();
            channel.expectEnd(1000);
        }
        try (ChannelClient channel = echo(device)) {
            device.dropLink();
            channel.expectProblem("link-lost");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aChannelHoldsItsLinkUntilItEnds() {
        FarEnd device = newDevice();
        FarEnd usedLater = newDevice();
        try (ChannelClient channel = echo(device)) {
            client().read(usedLater.path() + "/characteristics/fff1");
            eventually(() -> assertThat(usedLater.isLinked()).isFalse());

            assertEchoes(channel);
        }
        eventually(
                () -> assertThat(device.isLinked()).as("a link to %s", device).isFalse());
    }

    /** The gateway's other role is the central. */
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    default void aHostedPeripheralTakesAChannelFromACentral() {
        String address = client().send(
                        "PUT",
                        "/peripherals/listener?adapter=" + hostingAdapter(),
                        "{'services':[{'uuid':'fff0','characteristics':[{'uuid':'fff1','properties':['read']}]}]}")
                .expect(200)
                .field("address");
        try (ChannelClient peripheral = client().channel("/peripherals/listener/channels/0x90?mtu=300");
                ChannelClient central = client().channel("/devices/" + address + "/channels/0x90?mtu=400")) {
            assertHas(peripheral.next("channel"), "{'psm':144,'sendMtu':400,'receiveMtu':300}");
            assertHas(central.next("channel"), "{'psm':144,'sendMtu':300,'receiveMtu':400}");

            central.send(noise(300, 1));
            assertThat(peripheral.packet()).isEqualTo(noise(300, 1));
            peripheral.send(noise(400, 2));
            assertThat(central.packet()).isEqualTo(noise(400, 2));

            central.end();
            peripheral.expectEnd(1000);
        } finally {
            client().send("DELETE", "/devices/" + address, "");
            client().send("DELETE", "/peripherals/listener", "");
        }
    }

    default JsonNode connection(FarEnd device) {
        return withReadings(() -> client().get(device.path() + "/connection"));
    }

    /** The gateway leaves out what the controller is slow to tell, as it can be in a busy VM. */
    private static JsonNode withReadings(Supplier<Client.Answer> call) {
        return Awaitility.await()
                .pollDelay(Duration.ZERO)
                .atMost(Client.PATIENCE)
                .until(
                        () -> call.get().expect(200).json(),
                        link -> Stream.of("rssi", "interval", "phy").allMatch(link::hasNonNull));
    }

    default FarEnd hold(FarEnd device) {
        client().send("PUT", device.path() + "/connection", "").expect(200);
        return device;
    }

    private ChannelClient echo(FarEnd device) {
        ChannelClient channel = client().channel(device.path() + "/channels/128");
        channel.next("channel");
        assertEchoes(channel);
        return channel;
    }

    private void writeMuch(FarEnd device) {
        String value = device.path() + "/characteristics/fff1/value?chunk=auto&mode=request";
        client().send("PUT", value, new byte[4000], "Content-Type", "application/octet-stream")
                .expect(204);
    }

    private void assertSets(FarEnd device, String request, String result) {
        assertHas(withReadings(() -> client().send("PATCH", device.path() + "/connection", request)), result);
        assertLinkHas(device, result);
    }

    private void assertLinkHas(FarEnd device, String fields) {
        JsonNode connection = connection(device);
        assertHas(connection, fields);
        assertHas(connection, device.parameters());
    }

    static void assertEchoes(ChannelClient channel) {
        channel.send(noise(20, 0));
        assertThat(channel.packet()).isEqualTo(noise(20, 0));
    }

    /** Numbers are compared by value, so 15 is 15.0. */
    static void assertHas(JsonNode actual, String fields) {
        json(fields).forEachEntry((name, value) -> {
            JsonNode found = actual.path(name);
            assertThat(found.isNumber() ? (Object) found.asDouble() : found)
                    .as("%s in %s", name, actual)
                    .isEqualTo(value.isNumber() ? (Object) value.asDouble() : value);
        });
    }

    static byte[] numbered(int number) {
        return ByteBuffer.allocate(492).putInt(number).array();
    }

    private static byte[] noise(int size, int seed) {
        byte[] bytes = new byte[size];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    private static JsonNode json(String text) {
        return Description.JSON.readTree(text.replace('\'', '"'));
    }
}
