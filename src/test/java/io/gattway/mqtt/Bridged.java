package io.gattway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;

import io.gattway.access.Tickets;
import io.gattway.calls.Call;
import io.gattway.calls.Calls;
import io.gattway.calls.Index;
import io.gattway.codec.Profile;
import io.gattway.contract.Client;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceSettings;
import io.gattway.device.Extensions;
import io.gattway.device.Gateway;
import io.gattway.device.Interceptor;
import io.gattway.device.Storage;
import io.gattway.device.Telemetry;
import io.gattway.device.Watch;
import io.gattway.events.StreamSettings;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.MemorySettings;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.peripheral.Peripherals;
import io.gattway.publishing.Colleagues;
import io.gattway.radio.Peer;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.MemoryStorage;
import io.gattway.testing.Mortal;
import io.gattway.testing.Rig;
import io.gattway.testing.VirtualTime;
import io.gattway.web.HttpSettings;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import io.gattway.web.rpc.RpcEndpoint;
import io.gattway.web.rpc.RpcMethods;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import reactor.core.publisher.Sinks;

/** A gateway on the simulator with its MQTT bridge. Several can share one clock and one broker. */
final class Bridged {

    static final String LAMP = "AA:00:00:00:00:01";

    private static final String LAMP_FILE = """
            address: AA:00:00:00:00:01
            advertisement: {name: Lamp, serviceUuids: [fff0]}
            services:
              - uuid: fff0
                characteristics:
                  - {uuid: fff1, properties: [read, write, notify], hex: 00}
                  - {uuid: fff2, properties: [read, write], hex: 10}
                  - {uuid: fff3, properties: [read, write], hex: 01}
                  - {uuid: fff4, properties: [read, write], text: old}
                  - {uuid: fff5, properties: [read, write], hex: 55, latency: 2s}
            """;

    private static final String LAMP_PROFILE = """
            model: Acme Lamp
            match: {name: Lamp, service: fff0}
            characteristics:
              - {uuid: fff1, fields: [{name: lit, type: bool, writable: true}]}
              - {uuid: fff2, fields: [{name: level, type: uint8, range: [0, 100], unit: "%", writable: true}]}
              - {uuid: fff3, fields: [{name: mode, type: uint8, values: {1: eco, 2: boost}, writable: true}]}
              - {uuid: fff4, fields: [{name: label, type: utf8, writable: true}]}
            """;

    final SimulatedRadio radio;
    final MemoryBudget memory = MemoryBudget.of(Fixtures.settings("gattway.memory", MemorySettings.class));

    /** What has been written to the lamp, such as "fff1 01". */
    final List<String> writes = new ArrayList<>();

    /** They take effect at the next start. */
    final List<Interceptor> interceptors = new ArrayList<>();

    Function<Gateway, Colleagues> fleet = gateway -> null;
    boolean hasMqtt = true;

    Gateway gateway;
    MqttBridge bridge;
    FakeBroker.Client client;

    private final VirtualTime time;
    private final FakeBroker broker;
    private final MemoryStorage storage;
    private final PublishedStore store = new MemoryStore();
    private final Sinks.Many<RadioEvent> injected = Sinks.many().multicast().directBestEffort();
    private final Set<DeviceAddress> announced = new HashSet<>();
    private List<String> settings = List.of();
    private Mortal life;

    Bridged(VirtualTime time, FakeBroker broker) {
        this.time = time;
        this.broker = broker;
        this.radio = new SimulatedRadio(time.loop);
        this.storage = new MemoryStorage(time.loop);
        radio.plugIn("hci0", DeviceAddress.parse("BB:00:00:00:00:00"));
    }

    /** The settings are under {@code gattway}, such as {@code mqtt.scope=write}. */
    Bridged start(String... given) {
        settings = List.of(given);
        String[] all = Stream.concat(Stream.of("mqtt.url=mqtt://broker"), settings.stream())
                .toArray(String[]::new);
        life = new Mortal();
        client = broker.new Client();
        announced.clear();
        gateway = new Gateway(
                time.loop,
                life.wrap(Radio.class, withInjected(radio)),
                life.wrap(Storage.class, storage),
                new Extensions(List.of(), List.of(), interceptors),
                Fixtures.settings(all),
                new Telemetry() {},
                memory);
        gateway.useProfiles(List.of(Profile.parse("lamp.yaml", LAMP_PROFILE.getBytes(UTF_8))));
        Colleagues colleagues = fleet.apply(gateway);
        if (!hasMqtt) {
            time.await(gateway.start());
            return this;
        }
        bridge = new MqttBridge(
                new MqttBridge.Surroundings(
                        time.loop, gateway, rpc(all), memory.calls(), life.wrap(PublishedStore.class, store), "1.0"),
                colleagues,
                Fixtures.settings("gattway.mqtt", MqttSettings.class, all),
                id -> client);
        time.await(gateway.start());
        bridge.connect();
        time.pass(ofMillis(100));
        return this;
    }

    void stop() {
        time.await(gateway.stop());
        time.await(bridge.stop());
    }

    void kill() {
        life.kill();
        client.die();
    }

    /** With the settings of the last start. */
    void startAgain() {
        start(settings.toArray(String[]::new));
    }

    void restart() {
        stop();
        startAgain();
    }

    /** A device with a profile that has a writable field of each kind. */
    SimulatedDevice addLamp() {
        SimulatedDevice lamp = radio.add(Fixtures.device(LAMP_FILE));
        lamp.onRequest(request -> {
            if (request.kind() == SimulatedDevice.Request.Kind.WRITE) {
                writes.add(request.attribute().uuid() + " " + request.value());
            }
        });
        return lamp;
    }

    /** The adapter hears one BTHome packet. */
    void hear(String address, String hex) {
        hear(address, bthome(null, -60, hex));
    }

    void hear(String address, Advertisement packet) {
        if (!announced.contains(DeviceAddress.parse(address))) {
            announce(address, false);
        }
        emit(new RadioEvent.Heard(peer(address), packet));
    }

    void announce(String address, boolean isPrivate) {
        announced.add(DeviceAddress.parse(address));
        emit(new RadioEvent.PeerChanged(peer(address), null, false, false, false, isPrivate));
    }

    static Advertisement bthome(String name, int rssi, String hex) {
        return new Advertisement(name, rssi, null, List.of(), Map.of(), Map.of("fcd2", Bytes.parseHex(hex)));
    }

    void configure(String device, UnaryOperator<DeviceConfig> change) {
        time.await(gateway.devices().configure(device, change));
    }

    void name(String device, String alias) {
        configure(device, old -> old.withSettings(new DeviceSettings(alias, null, null, null)));
    }

    /** Subscribes to these characteristics. */
    void watch(String device, String... paths) {
        List<Watch> watches =
                Stream.of(paths).map(path -> new Watch(Rig.path(path), null)).toList();
        configure(device, old -> old.withSettings(new DeviceSettings(null, null, null, watches)));
    }

    void delete(String device) {
        announced.remove(DeviceAddress.parse(device));
        time.await(gateway.devices().forget(device));
    }

    MqttStatus status() {
        return bridge.status();
    }

    /** The reasons for which anything has been dropped. */
    Map<String, Long> dropped() {
        Map<String, Long> dropped = new HashMap<>(status().dropped());
        dropped.values().removeIf(count -> count == 0);
        return dropped;
    }

    private static Peer peer(String address) {
        return new Peer("hci0", DeviceAddress.parse(address));
    }

    private void emit(RadioEvent event) {
        time.loop.execute(() -> injected.tryEmitNext(event));
    }

    /** A simulated device repeats one packet at its own pace, and these tests need to say each one. */
    private Radio withInjected(Radio real) {
        return (Radio) Proxy.newProxyInstance(
                Radio.class.getClassLoader(),
                new Class<?>[] {Radio.class},
                (proxy, method, args) -> method.getName().equals("events")
                        ? real.events().mergeWith(injected.asFlux())
                        : method.invoke(real, args));
    }

    private RpcEndpoint rpc(String... all) {
        HttpSettings http = Fixtures.settings("gattway.http", HttpSettings.class, all);
        List<Call> calls = Calls.of(
                        gateway,
                        new Peripherals(gateway.premises(), storage),
                        new Tickets(time.loop),
                        Index.of("1.0", Map.of()),
                        http.maxBatchSteps(),
                        Fixtures.settings("gattway.streams", StreamSettings.class, all))
                .stream()
                .filter(call -> call.transports().contains(Call.Transport.JSON_RPC))
                .toList();
        return new RpcEndpoint(new RpcMethods(calls), new Bodies(http), new BulkWork(), http);
    }

    private static final class MemoryStore implements PublishedStore {

        private Published published;

        @Override
        public Optional<Published> load() {
            return Optional.ofNullable(published);
        }

        @Override
        public void save(Published next) {
            published = next;
        }
    }
}
