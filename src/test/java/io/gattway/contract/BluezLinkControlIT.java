package io.gattway.contract;

import static io.gattway.contract.LinkControlContract.assertEchoes;
import static io.gattway.contract.LinkControlContract.assertHas;
import static io.gattway.contract.LinkControlContract.numbered;
import static java.time.Duration.ofSeconds;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Fleet.Adapter;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import tools.jackson.databind.JsonNode;

/** Three gateways, each with its own adapters: inside the VM as root and as an ordinary user, and one outside it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezLinkControlIT implements LinkControlContract {

    /** What fleet.py's PSM 0x81 sends, which is more than all buffers on the way can hold. */
    private static final int MANY = 1200;

    private static final int AT_ONCE = 5;

    private final Vm root = new Vm();
    private final Vm user = new Vm();
    private final Vm outside = new Vm();
    private final Fleet fleet = new Fleet(root);

    /** Linux 6.1 can lose track of a link when an adapter makes several at once, so each test borrows its own. */
    private final BlockingQueue<Adapter> free = new LinkedBlockingQueue<>();

    @SuppressWarnings("ThreadLocalUsage") // it holds nothing between tests
    private final ThreadLocal<Adapter> own = new ThreadLocal<>();

    private List<Adapter> roots;
    private Adapter rootsOld;
    private Adapter users;
    private Adapter outsiders;

    @BeforeAll
    void start() throws IOException {
        roots = Stream.generate(() -> fleet.reserveFor(root)).limit(AT_ONCE).toList();
        rootsOld = fleet.reserveFor(root);
        users = fleet.reserveFor(user);
        outsiders = fleet.reserveFor(outside);
        String addresses = roots.stream().map(Adapter::address).collect(joining(","));
        root.launchInside(Vm.Account.ROOT, settings("hci0,hci1," + rootsOld.address() + "," + addresses));
        user.launchInside(Vm.Account.ORDINARY, settings(users.address()));
        outside.startGateway(settings(outsiders.address()));
        outsiders.plug("");
        root.awaitInside();
        user.awaitInside();
        roots.forEach(adapter -> adapter.plug(""));
        free.addAll(roots);
        rootsOld.plug("phys=0");
        users.plug("");
    }

    @BeforeEach
    void borrowAdapter() throws InterruptedException {
        own.set(free.take());
    }

    @AfterEach
    void returnAdapter() {
        free.add(own.get());
        own.remove();
    }

    private static List<String> settings(String adapters) {
        return Stream.concat(SETTINGS.stream(), Stream.of("--gattway.adapters=" + adapters))
                .toList();
    }

    @AfterAll
    void stop() {
        try (fleet;
                root;
                user;
                outside) {
            roots.forEach(Adapter::close);
            Stream.of(rootsOld, users, outsiders).forEach(Adapter::close);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void anOrdinaryUserHasRssiAndChannelsAndARemedyForTheRest() {
        Client client = user.client();
        Sensor sensor = users.add("");
        JsonNode remedies = assertAbilities(client, users, "rssi", "channels");
        assertThat(remedies.propertyNames()).containsExactlyInAnyOrder("parameters", "phy");

        try (ChannelClient channel = client.channel(sensor.path() + "/channels/128")) {
            channel.next("channel");
            assertEchoes(channel);
            sensor.order("range %d -71".formatted(users.number));
            eventually(
                    () -> assertHas(client.get(sensor.path() + "/connection").json(), "{'rssi':-71,'interval':null}"));

            assertThat(refusal(client.send("PATCH", sensor.path() + "/connection", "{'preset':'fast'}")))
                    .contains(remedies.get("parameters").asString(), "CAP_NET_RAW");
            assertThat(sensor.show("intervals")).hasSize(1);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aGatewayWithNoSocketsToItsAdapterHasNoAbilityAndWorksAsBefore() {
        Client client = outside.client();
        Sensor sensor = outsiders.add("");
        JsonNode remedies = assertAbilities(client, outsiders);
        assertThat(remedies.propertyNames()).containsExactlyInAnyOrder("rssi", "parameters", "phy", "channels");

        assertHas(
                client.send("PUT", sensor.path() + "/connection", "")
                        .expect(200)
                        .json(),
                "{'state':'connected','rssi':null,'interval':null,'phy':null}");
        assertThat(client.read(sensor.characteristic("fff1"))).isEqualTo(sensor.hex());
        assertThat(refusal(client.get(sensor.path() + "/channels/128")))
                .contains(remedies.get("channels").asString());
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aControllerWithOnePhyLacksOnlyThatAbility() {
        JsonNode remedies = assertAbilities(client(), rootsOld, "rssi", "parameters", "channels");

        assertThat(refusal(client().send("PATCH", rootsOld.add("").path() + "/connection", "{'phy':'le-2m'}")))
                .contains(remedies.get("phy").asString());
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aRefusedUpdateIsReportedAndLeavesTheLinkAsItWas() {
        FarEnd device = hold(new SensorEnd(own.get().add("refuses_updates=1"), own.get()));

        Client.Answer answer = client().send("PATCH", device.path() + "/connection", "{'preset':'low-power'}");

        assertThat(refusal(answer)).contains("0x3b");
        assertThat(device.intervals())
                .containsExactly(connection(device).get("interval").asDouble());
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aDeviceThatWithholdsCreditsHoldsUpTheClientAndLosesNothing() {
        Sensor sensor = fast(own.get().add(""));
        try (ChannelClient channel = client().channel(sensor.path() + "/channels/0x82")) {
            channel.next("channel");
            channel.send(numbered(0));
            eventually(() -> assertThat(count(sensor, "received")).isOne());
            CompletableFuture<Void> sending = CompletableFuture.runAsync(
                    () -> {
                        for (int number = 1; number < 400; number++) {
                            channel.send(numbered(number));
                        }
                        channel.flush();
                    },
                    job -> new Thread(job).start());

            // Its twelve credits are good for six packets.
            eventually(() -> assertThat(count(sensor, "received")).isEqualTo(6));
            assertThat(client().read(sensor.characteristic("fff1"))).isEqualTo(sensor.hex());
            assertThat(channel.hasMessage()).as("an answer to the flush").isFalse();
            sensor.order("grant");

            channel.next("flushed");
            sending.join();
            // The sensor would have closed the channel at a packet that came out of turn.
            eventually(() -> assertThat(count(sensor, "received")).isEqualTo(400));
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aClientThatDoesNotReadHoldsUpTheDeviceOrIsToldOfTheGap() {
        Sensor sensor = fast(own.get().add(""));
        try (ChannelClient channel = client().unreadChannel(sensor.path() + "/channels/0x81")) {
            int sent = awaitStandstill(() -> count(sensor, "sent"));
            channel.startReading().next("channel");

            int received = 0;
            Object message = channel.next();
            for (; message instanceof byte[] packet; message = channel.next()) {
                assertThat(packet).isEqualTo(numbered(received++));
            }
            if (root.hasLinux(6, 10)) {
                assertThat(sent)
                        .as("packets sent while the client did not read")
                        .isBetween(1, MANY - 1);
                assertThat(message).as("the close status").isEqualTo(1000);
                assertThat(received).isEqualTo(MANY);
            } else {
                assertThat(received).isLessThan(MANY);
                assertThat(message).asString().contains("\"problem\"", "dropped");
                channel.expectEnd(1011);
            }
        }
    }

    private static int awaitStandstill(IntSupplier counter) {
        var last = new AtomicInteger(-1);
        Awaitility.await().pollInterval(ofSeconds(2)).atMost(Client.PATIENCE).until(() -> {
            int now = counter.getAsInt();
            return last.getAndSet(now) == now;
        });
        return last.get();
    }

    /** Of the sensor's one channel, or 0 if that is closed. */
    private static int count(Sensor sensor, String packets) {
        return sensor.show("channels").path(0).path(packets).asInt(0);
    }

    private Sensor fast(Sensor sensor) {
        client().send("PATCH", sensor.path(), "{'connection':{'preset':'fast'}}")
                .expect(200);
        return sensor;
    }

    /** Gives the remedies. */
    private JsonNode assertAbilities(Client client, Adapter adapter, String... abilities) {
        String path = "/adapters/" + adapter.address();
        eventually(() -> assertThat(client.get(path).json().get("abilities"))
                .map(JsonNode::asString)
                .containsExactlyInAnyOrder(abilities));
        return client.get(path).json().get("remedies");
    }

    private static String refusal(Client.Answer answer) {
        return answer.expectProblem(405, "operation-not-supported").field("detail");
    }

    @Override
    public Client client() {
        return root.client();
    }

    @Override
    public FarEnd newDevice() {
        return new SensorEnd(own.get().add(""), own.get());
    }

    @Override
    public FarEnd newModestDevice() {
        return new SensorEnd(own.get().add("min_interval=30 phys=le-1m"), own.get());
    }

    @Override
    public FarEnd newSlowDevice() {
        return new SensorEnd(own.get().add("delay=0.3"), own.get());
    }

    @Override
    public String adapter() {
        return own.get().address();
    }

    @Override
    public String hostingAdapter() {
        return "hci1";
    }

    private record SensorEnd(Sensor sensor, Adapter adapter) implements FarEnd {

        @Override
        public String toString() {
            return sensor + " " + sensor.show();
        }

        @Override
        public String address() {
            return sensor.address();
        }

        @Override
        public void setSignal(int rssi) {
            sensor.order("range %d %d".formatted(adapter.number, rssi));
        }

        @Override
        public boolean isLinked() {
            return sensor.isLinked();
        }

        @Override
        public void dropLink() {
            sensor.order("drop");
        }

        @Override
        public void closeChannels() {
            sensor.order("close");
        }

        @Override
        public List<Double> intervals() {
            return sensor.show("intervals")
                    .valueStream()
                    .map(JsonNode::asDouble)
                    .toList();
        }

        @Override
        public String parameters() {
            JsonNode link = sensor.show();
            return "{'interval':%s,'latency':%s,'supervisionTimeout':%s,'phy':%s}"
                    .formatted(link.get("interval"), link.get("latency"), link.get("timeout"), link.get("phy"));
        }
    }
}
