package io.gattway.radio.bluez;

import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.Broadcast;
import io.gattway.radio.GattServer;
import io.gattway.radio.Stage;
import io.gattway.radio.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;
import reactor.core.publisher.Mono;

/** One hosted peripheral on BlueZ: registers its objects, and passes the calls to them on to its server. */
final class BluezStage implements Stage {

    private final Daemon daemon;
    private final Bus bus;
    private final String adapter;
    private final Application application;
    private final Advertiser advertiser;
    private final GattServer server;
    private boolean closed;

    BluezStage(Daemon daemon, Bus bus, String adapter, Application application, GattServer server) {
        this.daemon = daemon;
        this.bus = bus;
        this.adapter = adapter;
        this.application = application;
        this.advertiser = new Advertiser(daemon, adapter, application.root());
        this.server = server;
    }

    String adapter() {
        return adapter;
    }

    Application application() {
        return application;
    }

    GattServer server() {
        return server;
    }

    Mono<Void> register() {
        return manage("RegisterApplication", "oa{sv}", new DBusPath(application.root()), Map.of());
    }

    /** The kernel sends what is not connectable from a random address. */
    @Override
    public Optional<DeviceAddress> address() {
        return daemon.objects().addressOf(adapter).filter(own -> advertiser.isConnectable());
    }

    @Override
    public Mono<Void> advertise(Broadcast broadcast) {
        return Mono.defer(() -> closed ? Mono.empty() : advertiser.start(broadcast))
                .then(Mono.defer(() -> closed
                        ? advertiser
                                .stop()
                                .then(Mono.error(ErrorCode.ADAPTER_UNAVAILABLE.because(
                                        "The adapter %s has just gone off.".formatted(adapter))))
                        : Mono.empty()));
    }

    @Override
    public void send(Characteristic characteristic, Bytes value) {
        if (!closed) {
            bus.announce(
                    application.pathOf(characteristic),
                    Names.CHARACTERISTIC,
                    Map.of("Value", new Variant<>(value.toArray())));
        }
    }

    @Override
    public Mono<Void> close() {
        return Mono.defer(() -> {
            if (closed) {
                return Mono.empty();
            }
            closed = true;
            daemon.stages().remove(this);
            // Both calls leave at once, so that the handles are free before anything else asks for them.
            return Mono.when(
                    advertiser.stop(),
                    manage("UnregisterApplication", "o", new DBusPath(application.root()))
                            .onErrorComplete(BusError.class));
        });
    }

    void withdraw(String why) {
        close().subscribe();
        server.withdrawn(why);
    }

    /** BlueZ refuses an application that has no service. */
    private Mono<Void> manage(String member, String signature, Object... arguments) {
        return application.isEmpty()
                ? Mono.empty()
                : daemon.call(BusCall.of(Names.adapterPath(adapter), Names.GATT_MANAGER, member)
                                .with(signature, arguments))
                        .then();
    }

    void called(MethodCall call) {
        Optional<Map<String, Variant<?>>> advertised = advertiser.propertiesAt(call.getPath());
        if (application.at(call.getPath()).orElse(null) instanceof Attribute.Valued attribute) {
            attributeCalled(call, attribute);
        } else if (call.getName().equals("GetManagedObjects") && call.getPath().equals(application.root())) {
            bus.answer(call, "a{oa{sa{sv}}}", application.objects());
        } else if (call.getName().equals("GetAll") && advertised.isPresent()) {
            bus.answer(call, "a{sv}", advertised.get());
        } else if (call.getName().equals("Release") && advertised.isPresent()) {
            bus.answer(call, "");
            withdraw("BlueZ has ended the advertisement.");
        } else {
            bus.refuseUnknown(call);
        }
    }

    private void attributeCalled(MethodCall call, Attribute.Valued attribute) {
        List<Object> arguments = Bus.argumentsOf(call);
        switch (call.getName()) {
            case "ReadValue" ->
                serve(
                        call,
                        BusProperties.of(arguments.get(0)),
                        "ay",
                        (central, offset) -> server.read(central, attribute, offset));
            case "WriteValue" ->
                serve(
                        call,
                        BusProperties.of(arguments.get(1)),
                        "",
                        (central, offset) ->
                                server.write(central, attribute, BusProperties.bytesOf(arguments.get(0)), offset));
            case "StartNotify", "StopNotify" -> {
                server.subscriptionChanged(
                        (Characteristic) attribute, call.getName().equals("StartNotify"));
                bus.answer(call, "");
            }
            case "Confirm" -> {
                server.confirmed((Characteristic) attribute);
                bus.answer(call, "");
            }
            default -> bus.refuseUnknown(call);
        }
    }

    private void serve(
            MethodCall call,
            BusProperties options,
            String replySignature,
            BiFunction<GattServer.Central, Integer, Mono<Verdict>> request) {
        String devicePath = options.text("device").orElse("");
        Optional<BluezPeer> peer = daemon.objects().owning(devicePath);
        peer.ifPresent(daemon.stages()::arrived);
        DeviceAddress address = peer.map(known -> known.peer().address()).orElseGet(() -> Names.addressIn(devicePath));
        request.apply(
                        new GattServer.Central(address, options.number("mtu").orElse(Att.MIN_MTU)),
                        options.number("offset").orElse(0))
                .subscribe(verdict -> {
                    if (verdict instanceof Verdict.Refused refused) {
                        BusError error = BluezErrors.standingFor(refused.attCode());
                        bus.refuse(call, error.name(), error.text());
                    } else if (replySignature.isEmpty()) {
                        bus.answer(call, "");
                    } else {
                        bus.answer(
                                call,
                                replySignature,
                                ((Verdict.Granted) verdict).value().toArray());
                    }
                });
    }
}
