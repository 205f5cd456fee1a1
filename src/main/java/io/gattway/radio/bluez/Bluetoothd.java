package io.gattway.radio.bluez;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.bluez.adapter.BluezAdapters;
import io.gattway.radio.bluez.agent.AgentRegistration;
import io.gattway.radio.bluez.agent.PairingAgent;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.connection.ConnectionFactory;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import io.gattway.radio.bluez.link.LinkFactory;
import io.gattway.radio.bluez.objects.BluezPeer;
import io.gattway.radio.bluez.objects.ObjectMirror;
import io.gattway.radio.bluez.peripheral.HostedPeripherals;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One run of bluetoothd: puts together the parts that end with it. */
final class Bluetoothd {

    private final String owner;
    private final Consumer<RadioEvent> events;
    private final BluezClient bluez;
    private final BluezAdapters adapters;
    private final ObjectMirror objects;
    private final AgentRegistration registration;
    private final PairingAgent agent;
    private final HostedPeripherals peripherals;

    Bluetoothd(
            Loop loop,
            Bus bus,
            String owner,
            AgentSettings agentSettings,
            Set<Peer> cutOff,
            Consumer<RadioEvent> events) {
        this.owner = owner;
        this.events = events;
        this.bluez = new BluezClient(bus, owner);
        this.adapters = new BluezAdapters(loop, bluez);
        this.registration =
                new AgentRegistration(loop, bluez, agentSettings.capability().bluezName, agentSettings.claimDefault());
        this.peripherals =
                new HostedPeripherals(bluez, bus, adapters::addressOf, this::deviceAt, registration::claimLastingly);
        var links = new LinkFactory(loop, bluez, adapters::version);
        var connections = new ConnectionFactory(loop, bluez, links, adapters::isPowered, registration::claim);
        this.objects = new ObjectMirror(adapters, connections, cutOff, this::emit, peripherals, new AdapterChanges());
        this.agent = new PairingAgent(bus, objects, registration);
    }

    String owner() {
        return owner;
    }

    BluezAdapters adapters() {
        return adapters;
    }

    ObjectMirror objects() {
        return objects;
    }

    AgentRegistration agent() {
        return registration;
    }

    HostedPeripherals peripherals() {
        return peripherals;
    }

    /** Takes a call from bluetoothd to one of our objects. */
    void called(MethodCall call) {
        if (call.getPath().startsWith(HostedPeripherals.ROOT)) {
            peripherals.called(call);
        } else {
            agent.called(call);
        }
    }

    private Optional<BluezPeer> deviceAt(String path) {
        return objects.owning(path);
    }

    private void emit(RadioEvent event) {
        if (!bluez.isClosed()) {
            events.accept(event);
        }
    }

    /** A bus has a new id each time that it starts, and never gives a unique name twice. */
    Mono<Void> load(@Nullable String busId) {
        return bluez.call(BusCall.of("/", BusNames.OBJECT_MANAGER, "GetManagedObjects"))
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
        BusCall set = BusCall.of(BusNames.adapterPath(adapter), BusNames.PROPERTIES, "Set")
                .with("ssv", BusNames.ADAPTER, "Powered", new Variant<>(powered));
        return BluezClient.onAdapter(adapter, bluez.call(set))
                .doOnSuccess(done -> objects.poweredChanged(adapter, powered));
    }

    void close() {
        bluez.close();
        peripherals.withdrawAll("bluetoothd has stopped.");
        objects.clear();
    }

    static GattException gone() {
        return ErrorCode.ADAPTER_UNAVAILABLE
                .because("bluetoothd has stopped. The gateway resumes when it is back.")
                .asTransient();
    }

    private final class AdapterChanges implements ObjectMirror.AdapterListener {

        @Override
        public void lost(String adapter) {
            peripherals.adapterLost(adapter);
        }

        @Override
        public void becameUnpairable(String adapter) {
            registration.becameUnpairable(adapter);
        }
    }
}
