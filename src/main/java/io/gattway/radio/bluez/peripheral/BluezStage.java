package io.gattway.radio.bluez.peripheral;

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
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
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

    /** What a peripheral needs from the one that keeps them all. */
    interface Owner {

        Optional<DeviceAddress> addressOf(String adapter);

        /** Notes that the device with this path has made a request, and gives its address. */
        DeviceAddress requestFrom(String devicePath);

        void closed(BluezStage stage);
    }

    private final BluezClient bluez;
    private final Bus bus;
    private final Owner owner;
    private final String adapter;
    private final GattApplication application;
    private final Advertiser advertiser;
    private final GattServer server;
    private boolean closed;

    BluezStage(
            BluezClient bluez, Bus bus, Owner owner, String adapter, GattApplication application, GattServer server) {
        this.bluez = bluez;
        this.bus = bus;
        this.owner = owner;
        this.adapter = adapter;
        this.application = application;
        this.advertiser = new Advertiser(bluez, adapter, application.root());
        this.server = server;
    }

    String adapter() {
        return adapter;
    }

    GattApplication application() {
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
        return owner.addressOf(adapter).filter(own -> advertiser.isConnectable());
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
                    BusNames.CHARACTERISTIC,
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
            owner.closed(this);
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
                : bluez.call(BusCall.of(BusNames.adapterPath(adapter), BusNames.GATT_MANAGER, member)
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
        DeviceAddress address = owner.requestFrom(options.text("device").orElse(""));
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
