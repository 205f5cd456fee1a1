package io.gattway.radio.bluez;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One run of bluetoothd. Calls go to its unique bus name, so none can reach its successor. */
final class Daemon {

    private final Loop loop;
    private final Bus bus;
    private final String owner;
    private final Consumer<RadioEvent> events;
    private final ObjectMirror objects;
    private final AgentRegistration registration;
    private final Agent agent;
    private final Stages stages;
    private final ConnectCancels cancels;
    private final EchoFilter echoes = new EchoFilter();
    private final Map<String, Discovery> discoveries = new HashMap<>();
    private boolean closed;

    Daemon(
            Loop loop,
            Bus bus,
            String owner,
            AgentSettings agentSettings,
            Set<Peer> cutOff,
            Consumer<RadioEvent> events) {
        this.loop = loop;
        this.bus = bus;
        this.owner = owner;
        this.events = events;
        this.objects = new ObjectMirror(this, cutOff);
        this.registration = new AgentRegistration(loop, agentSettings, this::call);
        this.agent = new Agent(bus, objects, registration);
        this.cancels = new ConnectCancels(loop);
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

    AgentRegistration agent() {
        return registration;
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

    ConnectCancels cancels() {
        return cancels;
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

    /** A bus has a new id each time that it starts, and never gives a unique name twice. */
    Mono<Void> load(@Nullable String busId) {
        return call(BusCall.of("/", Names.OBJECT_MANAGER, "GetManagedObjects"))
                .doOnNext(reply -> {
                    objects.load(BusProperties.of(reply.get(0)));
                    registration.register();
                    emit(new RadioEvent.StackUp(busId == null ? null : busId + owner));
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

    Discovery discovery(String adapter) {
        return discoveries.computeIfAbsent(adapter, name -> new Discovery(loop, name, this::call));
    }

    void adapterRemoved(String adapter) {
        Optional.ofNullable(discoveries.remove(adapter)).ifPresent(Discovery::ended);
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
