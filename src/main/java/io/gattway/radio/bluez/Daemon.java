package io.gattway.radio.bluez;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.RadioEvent;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;
import reactor.core.publisher.Mono;

/** One run of bluetoothd. Calls go to its unique bus name, so none can reach its successor. */
final class Daemon {

    // Without a filter BlueZ skips most broadcasters, and without DuplicateData it piles up old data.
    private static final Map<String, Variant<?>> SCAN_FILTER =
            Map.of("Transport", new Variant<>("le"), "DuplicateData", new Variant<>(true));

    private final Loop loop;
    private final Bus bus;
    private final String owner;
    private final Consumer<RadioEvent> events;
    private final ObjectMirror objects = new ObjectMirror(this);
    private final Agent agent;
    private final Stages stages;
    private final EchoFilter echoes = new EchoFilter();
    private final Set<String> scanning = new HashSet<>();
    private boolean closed;

    Daemon(Loop loop, Bus bus, String owner, AgentSettings agentSettings, Consumer<RadioEvent> events) {
        this.loop = loop;
        this.bus = bus;
        this.owner = owner;
        this.events = events;
        this.agent = new Agent(this, bus, agentSettings);
        this.stages = new Stages(this, bus);
    }

    Loop loop() {
        return loop;
    }

    String owner() {
        return owner;
    }

    ObjectMirror objects() {
        return objects;
    }

    Agent agent() {
        return agent;
    }

    Stages stages() {
        return stages;
    }

    /** Takes a call from bluetoothd to one of our objects. */
    void called(MethodCall call) {
        if (call.getPath().startsWith(Stages.ROOT)) {
            stages.called(call);
        } else {
            agent.called(call);
        }
    }

    EchoFilter echoes() {
        return echoes;
    }

    void emit(RadioEvent event) {
        if (!closed) {
            events.accept(event);
        }
    }

    Mono<List<Object>> call(BusCall call) {
        return Mono.defer(() ->
                closed ? Mono.error(new BusError(BusError.NOT_SENT, "bluetoothd has stopped")) : bus.call(owner, call));
    }

    /** For a call whose failure leaves nothing to do. */
    void tell(BusCall call) {
        call(call).onErrorComplete(BusError.class).subscribe();
    }

    Mono<Void> load() {
        return call(BusCall.of("/", Names.OBJECT_MANAGER, "GetManagedObjects"))
                .doOnNext(reply -> {
                    objects.load(BusProperties.of(reply.get(0)));
                    agent.register();
                    emit(new RadioEvent.StackUp());
                })
                .onErrorMap(
                        BusError.class,
                        error -> ErrorCode.ADAPTER_UNAVAILABLE.because(
                                error.kind().equals("AccessDenied")
                                        ? "The bus does not let this user call BlueZ. Add the user to the group 'bluetooth'."
                                        : "bluetoothd does not answer (%s). Restart it with 'sudo systemctl restart bluetooth'."
                                                .formatted(BluezErrors.describe(error))))
                .then();
    }

    Mono<Void> setPowered(String adapter, boolean powered) {
        BusCall set = BusCall.of(Names.adapterPath(adapter), Names.PROPERTIES, "Set")
                .with("ssv", Names.ADAPTER, "Powered", new Variant<>(powered));
        return onAdapter(adapter, call(set)).doOnSuccess(done -> objects.poweredChanged(adapter, powered));
    }

    Mono<Void> startScan(String adapter) {
        Mono<List<Object>> start = call(adapterMethod(adapter, "SetDiscoveryFilter")
                        .with("a{sv}", SCAN_FILTER))
                .then(call(adapterMethod(adapter, "StartDiscovery")));
        // InProgress may mean that BlueZ still counts an earlier scan of ours.
        Mono<List<Object>> afresh = stopScan(adapter).onErrorComplete().then(start);
        return onAdapter(adapter, start.onErrorResume(BusError.ofKind("InProgress"), stuck -> afresh))
                .doOnSubscribe(subscription -> scanning.add(adapter))
                .doOnSuccess(started -> scanning.add(adapter))
                .doOnError(failure -> scanning.remove(adapter));
    }

    Mono<Void> stopScan(String adapter) {
        return onAdapter(adapter, call(adapterMethod(adapter, "StopDiscovery")))
                .doOnTerminate(() -> scanning.remove(adapter));
    }

    /** Whether our filter is in force on the adapter. */
    boolean isScanning(String adapter) {
        return scanning.contains(adapter);
    }

    void scanEnded(String adapter) {
        scanning.remove(adapter);
    }

    void close() {
        closed = true;
        stages.withdrawAll("bluetoothd has stopped.");
        objects.clear();
    }

    static BusCall adapterMethod(String adapter, String member) {
        return BusCall.of(Names.adapterPath(adapter), Names.ADAPTER, member);
    }

    static Mono<Void> onAdapter(String adapter, Mono<?> call) {
        return call.onErrorMap(BusError.class, error -> BluezErrors.ofAdapter(adapter, error))
                .then();
    }

    static GattException gone() {
        return ErrorCode.ADAPTER_UNAVAILABLE
                .because("bluetoothd has stopped. The gateway resumes when it is back.")
                .asTransient();
    }
}
