package io.gattway.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.access.Scope;
import io.gattway.access.Tickets;
import io.gattway.calls.Call;
import io.gattway.calls.Calls;
import io.gattway.calls.Content;
import io.gattway.calls.Index;
import io.gattway.calls.Invocation;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.device.Extensions;
import io.gattway.device.Gateway;
import io.gattway.device.Storage;
import io.gattway.device.Telemetry;
import io.gattway.events.StreamSettings;
import io.gattway.firmware.UpdateStore;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Arguments;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.MemorySettings;
import io.gattway.peripheral.Peripherals;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.sim.SimulatedAdapter;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.spool.SpooledFile;
import io.gattway.testing.FirmwareRig;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.MemoryStorage;
import io.gattway.testing.MemoryUpdates;
import io.gattway.testing.Mortal;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** A gateway of a fleet with the adapter of its own name, on a radio that others share. It takes calls as a transport does. */
public final class FleetGateway {

    public static final Caller ADMIN = new Caller("admin", Set.of(Scope.ADMIN), null, null);

    public final String name;
    public final MemoryBudget memory = MemoryBudget.of(Fixtures.settings("gattway.memory", MemorySettings.class));
    final SimulatedRadio radio;
    final SimulatedAdapter adapter;
    public Gateway gateway;
    public Fleet fleet;
    FirmwareRig firmware;

    private final Loop loop;
    private final MemoryStorage storage;
    private final MemoryLedger ledger = new MemoryLedger();
    private final MemoryUpdates updates = new MemoryUpdates();
    private Mortal life;
    private List<Call> calls;

    public FleetGateway(Loop loop, SimulatedRadio radio, String name) {
        this.loop = loop;
        this.radio = radio;
        this.name = name;
        this.storage = new MemoryStorage(loop);
        this.adapter = radio.plugIn(name, adapterOf(name));
    }

    public static DeviceAddress adapterOf(String name) {
        return new DeviceAddress(0xBB_00_00_00_00_00L + Integer.toUnsignedLong(name.hashCode()));
    }

    public Mono<Void> start(Messaging messaging, String... settings) {
        life = new Mortal();
        String[] all = Stream.concat(Stream.of("adapters=" + name), Stream.of(settings))
                .toArray(String[]::new);
        gateway = new Gateway(
                loop,
                life.wrap(Radio.class, withOwnPrompts()),
                life.wrap(Storage.class, storage),
                Extensions.NONE,
                Fixtures.settings(all),
                new Telemetry() {});
        firmware = new FirmwareRig(loop, gateway, life.wrap(UpdateStore.class, updates), settings);
        fleet = new Fleet(
                loop,
                messaging,
                new Fleet.Self(name, () -> "http://" + name, "1.0", gateway, memory.calls(), firmware.spool, ledger),
                Fixtures.settings("gattway.fleet", FleetSettings.class, settings)
                        .maxSightings());
        calls = Stream.concat(
                        firmware.calls().stream(),
                        Calls.of(
                                gateway,
                                new Peripherals(gateway.premises(), storage),
                                new Tickets(loop),
                                Index.of("1.0", Map.of()),
                                100,
                                Fixtures.settings("gattway.streams", StreamSettings.class))
                                .stream())
                .map(fleet.calls()::decorate)
                .toList();
        return gateway.start().doOnSuccess(started -> fleet.join());
    }

    /** BlueZ asks only the agent of the program that pairs, and the simulator asks all. */
    private Radio withOwnPrompts() {
        return (Radio) Proxy.newProxyInstance(
                Radio.class.getClassLoader(),
                new Class<?>[] {Radio.class},
                (proxy, method, args) -> method.getName().equals("events")
                        ? radio.events()
                                .filter(event -> !(event instanceof RadioEvent.Prompted asked)
                                        || asked.peer().adapter().equals(name))
                        : method.invoke(radio, args));
    }

    public Mono<Void> stop() {
        return gateway.stop().then(fleet.leave());
    }

    /** Nothing more reaches its radio or its disk. As on BlueZ, its links stay up. */
    public void kill() {
        loop.execute(life::kill);
    }

    public boolean owns(String device) {
        return fleet.owns(DeviceAddress.parse(device));
    }

    public Mono<JsonNode> json(String id, String path, String arguments) {
        return call(id, path, arguments, null, ADMIN).map(result -> Json.readOwn(Json.write(result)));
    }

    public Mono<String> read(String path, String arguments) {
        return json("read{kind}", path, arguments).map(value -> value.get("hex").asString());
    }

    public Mono<?> write(String path, String hex, String arguments) {
        return call("write{kind}", path, arguments, Bytes.parseHex(hex), ADMIN);
    }

    public Mono<Listener> listen(String id, String path, String arguments, Caller caller) {
        return call(id, path, arguments, null, caller)
                .map(result -> ((Content.Events) result).events().subscribeWith(new Listener()));
    }

    /** {@code path} is what follows /devices/, or a whole path. {@code arguments} are the members of a JSON object. */
    public Mono<Object> call(String id, String path, String arguments, Bytes body, Caller caller) {
        return call(id, path, arguments, body, null, caller);
    }

    Mono<Object> putFirmware(String device, byte[] file, String arguments) {
        return firmware.uploading(file, upload -> call("updateFirmware", device, arguments, null, upload, ADMIN));
    }

    private Mono<Object> call(String id, String path, String arguments, Bytes body, SpooledFile upload, Caller caller) {
        Call call = calls.stream()
                .filter(each -> each.documentation().id().equals(id))
                .findFirst()
                .orElseThrow();
        String root = call.resource().root();
        Target target = call.resource() == Resource.GATEWAY ? Target.GATEWAY : Target.parse(root, root + path);
        Arguments given =
                Arguments.ofJson(Json.read(("{" + arguments.replace('\'', '"') + "}").getBytes(UTF_8)), "arguments");
        var permit = new Permit(caller, () -> name, gateway.devices());
        return Mono.using(
                memory.calls()::newClaim,
                claim -> permit.attempt(
                        call.action(),
                        () -> id,
                        () -> call.handler()
                                .apply(new Invocation(permit, target, given, claim, body, Mono.never(), false, upload))
                                .cast(Object.class)),
                Claim::release);
    }
}
