package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.GattServer;
import io.gattway.radio.Link;
import io.gattway.radio.Offer;
import io.gattway.radio.Peer;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.Stage;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusMessage;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusSocket;
import io.gattway.radio.bluez.dbus.BusTransport;
import io.gattway.radio.bluez.objects.BluezPeer;
import io.gattway.radio.bluez.sockets.BluetoothSockets;
import java.io.EOFException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.freedesktop.dbus.messages.DBusSignal;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** The real radio. It waits for the bus and for bluetoothd, and starts afresh whenever either comes back. */
public final class BluezRadio implements Radio {

    private static final Backoff RETRY = new Backoff(ofMillis(500), ofSeconds(5));

    private static final List<String> MATCH_RULES = List.of(
            "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='org.bluez'",
            "type='signal',sender='org.bluez'");

    private final Loop loop;
    private final String busAddress;
    private final AgentSettings agent;
    private final Consumer<BusTransport.Listener> opener;
    private final Sinks.Many<RadioEvent> events =
            Sinks.unsafe().many().unicast().onBackpressureBuffer();
    private final Alarm retry;
    private final @Nullable BluetoothSockets sockets;

    private @Nullable LinkWatchdog watchdog;
    private @Nullable Bus bus;
    private @Nullable Bluetoothd daemon;
    private @Nullable String busId;
    private Set<Peer> cutOff = Set.of();
    private boolean takesUnsolicited;
    private boolean stopped;
    private int failures;

    /**
     * The address is a D-Bus one, such as {@code unix:path=/run/dbus/system_bus_socket}.
     *
     * @param io the one thread that handles what comes from the bus; best the one that writes to the clients
     */
    public BluezRadio(Loop loop, Executor io, String busAddress, AgentSettings agent) {
        this(loop, io, busAddress, agent, false);
    }

    /** With {@code usesSockets} it has {@link #controller}s, where the machine allows Bluetooth sockets. */
    public BluezRadio(Loop loop, Executor io, String busAddress, AgentSettings agent, boolean usesSockets) {
        this(loop, busAddress, agent, listener -> BusSocket.open(busAddress, io, listener), usesSockets);
    }

    BluezRadio(Loop loop, String busAddress, AgentSettings agent, Consumer<BusTransport.Listener> opener) {
        this(loop, busAddress, agent, opener, false);
    }

    private BluezRadio(
            Loop loop,
            String busAddress,
            AgentSettings agent,
            Consumer<BusTransport.Listener> opener,
            boolean usesSockets) {
        this.sockets = usesSockets ? new BluetoothSockets(loop, this::hasRandomAddress) : null;
        this.loop = loop;
        this.busAddress = busAddress;
        this.agent = agent;
        this.opener = opener;
        this.retry = new Alarm(loop);
    }

    @Override
    public Flux<RadioEvent> events() {
        return events.asFlux().doOnSubscribe(subscription -> openBus()).doOnCancel(this::stop);
    }

    @Override
    public void endAtDeath(Set<Peer> links) {
        if (watchdog == null && !links.isEmpty()) {
            watchdog = new LinkWatchdog(busAddress);
        }
        if (watchdog != null) {
            watchdog.watch(Stream.ofNullable(daemon)
                    .flatMap(running -> links.stream().flatMap(peer -> running.objects().find(peer).stream()))
                    .map(BluezPeer::path)
                    .collect(Collectors.toSet()));
        }
    }

    @Override
    public boolean isSimulated() {
        return false;
    }

    @Override
    public Mono<Void> setPowered(String adapter, boolean powered) {
        return withDaemon(running -> running.setPowered(adapter, powered));
    }

    @Override
    public Mono<Void> startScan(String adapter) {
        return withDaemon(running -> running.adapters().discovery(adapter).start());
    }

    @Override
    public Mono<Void> stopScan(String adapter) {
        return withDaemon(running -> running.adapters().discovery(adapter).stop());
    }

    @Override
    public Mono<Void> refreshScan(String adapter) {
        return withDaemon(running -> running.adapters().discovery(adapter).refresh());
    }

    @Override
    public Mono<Link> connect(Peer peer) {
        // A link's parameters are told only as it is made, so the controller's socket must be open by then.
        return controller(peer.adapter())
                .onErrorComplete()
                .then(withDaemon(
                        running -> running.objects().require(peer).connection().connect()));
    }

    @Override
    public Mono<Controller> controller(String adapter) {
        BluetoothSockets available = sockets;
        return available == null
                ? Radio.super.controller(adapter)
                : withDaemon(running -> running.adapters()
                        .addressOf(adapter)
                        .map(address -> available.controllerOf(adapter, address))
                        .orElseGet(() -> Mono.error(
                                ErrorCode.ADAPTER_UNAVAILABLE.because("The adapter %s is gone.".formatted(adapter)))));
    }

    private boolean hasRandomAddress(Peer peer) {
        return daemon != null
                && daemon.objects()
                        .find(peer)
                        .filter(BluezPeer::hasRandomAddress)
                        .isPresent();
    }

    @Override
    public Mono<Void> forget(Peer peer) {
        return withDaemon(running -> running.objects()
                .find(peer)
                .map(found -> found.connection().remove())
                .orElse(Mono.empty()));
    }

    @Override
    public Disposable expectPairing(DeviceAddress device) {
        return daemon != null && daemon.adapters().isLocal(device)
                ? daemon.agent().standBack()
                : Disposables.single();
    }

    @Override
    public void takeUnsolicitedPrompts() {
        takesUnsolicited = true;
        if (daemon != null) {
            daemon.agent().claimLastingly();
        }
    }

    @Override
    public Mono<Stage> host(String adapter, Offer offer, GattServer server) {
        return withDaemon(running -> running.peripherals().host(adapter, offer, server));
    }

    private <T> Mono<T> withDaemon(Function<Bluetoothd, Mono<T>> work) {
        return Mono.defer(() -> daemon == null ? Mono.error(Bluetoothd.gone()) : work.apply(daemon));
    }

    private void openBus() {
        opener.accept(new BusTransport.Listener() {
            @Override
            public void opened(BusTransport wire) {
                loop.execute(() -> greet(new Bus(loop, wire)));
            }

            @Override
            public void received(List<BusMessage> messages) {
                // A task each, so that all that one sets off comes before the next.
                messages.forEach(message -> loop.execute(() -> dispatch(message)));
            }

            @Override
            public void closed(Exception cause) {
                loop.execute(() -> busClosed(cause));
            }
        });
    }

    private void greet(Bus opened) {
        bus = opened;
        if (stopped) {
            opened.close();
            return;
        }
        // The rules come first, so that no change of owner falls between them and the question.
        Mono<String> owner = opened.call(BusNames.BUS, busMethod("Hello"))
                .thenMany(Flux.fromIterable(MATCH_RULES)
                        .concatMap(rule ->
                                opened.call(BusNames.BUS, busMethod("AddMatch").with("s", rule))))
                .then(opened.call(BusNames.BUS, busMethod("GetId")).onErrorComplete(BusError.class))
                .doOnSuccess(reply -> busId = reply == null || reply.isEmpty() ? null : (String) reply.get(0))
                .then(opened.call(BusNames.BUS, busMethod("GetNameOwner").with("s", BusNames.BLUEZ)))
                .map(reply -> (String) reply.get(0))
                .onErrorReturn(BusError.ofKind("NameHasNoOwner"), "")
                .doOnError(BusError.class, failure -> opened.close())
                .onErrorComplete(BusError.class);
        loop.await(owner, name -> ownerChanged(opened, name), failure -> opened.close());
    }

    private static BusCall busMethod(String member) {
        return BusCall.of(BusNames.BUS_PATH, BusNames.BUS, member);
    }

    private void dispatch(BusMessage incoming) {
        if (bus == null || stopped) {
            return;
        }
        if (incoming instanceof BusMessage.General general) {
            dispatch(bus, general.message());
        } else if (incoming instanceof BusMessage.ValueChanged change
                && daemon != null
                && daemon.owner().equals(change.sender())) {
            daemon.objects().valueChanged(change.path(), change.value());
        } else if (incoming instanceof BusMessage.Reported report
                && daemon != null
                && daemon.owner().equals(report.sender())) {
            daemon.objects().reported(report.path(), report.changes());
        }
    }

    private void dispatch(Bus current, Message message) {
        Bluetoothd sender = daemon != null && daemon.owner().equals(message.getSource()) ? daemon : null;
        if (message instanceof DBusSignal signal) {
            if (sender != null) {
                sender.objects().signalled(signal.getPath(), signal.getName(), Bus.argumentsOf(signal));
            } else if (BusNames.BUS.equals(signal.getSource())
                    && signal.getName().equals("NameOwnerChanged")) {
                ownerChanged(current, (String) Bus.argumentsOf(signal).get(2));
            }
        } else if (message instanceof MethodCall call && sender != null) {
            sender.called(call);
        } else if (message instanceof MethodCall call) {
            current.refuseUnknown(call);
        } else {
            current.replied(message);
        }
    }

    private void ownerChanged(Bus current, String owner) {
        if (daemon != null && daemon.owner().equals(owner)) {
            return;
        }
        failures = 0;
        if (owner.isEmpty() || daemon != null) {
            down("bluetoothd is not running. Start it with 'sudo systemctl start bluetooth'.");
        }
        if (!owner.isEmpty()) {
            daemon = new Bluetoothd(loop, current, owner, agent, cutOff, events::tryEmitNext);
            if (takesUnsolicited) {
                daemon.agent().claimLastingly();
            }
            load(daemon);
        }
    }

    private void load(Bluetoothd started) {
        loop.awaitEnd(started.load(busId), () -> {}, failure -> {
            if (started.equals(daemon)) {
                events.tryEmitNext(new RadioEvent.StackDown(failure.detail()));
                retry.set(RETRY.after(++failures, loop.random()), () -> load(started));
            }
        });
    }

    private void busClosed(Exception cause) {
        if (stopped) {
            return;
        }
        down(
                "The D-Bus system bus at %s cannot be reached (%s). Install and start dbus and bluez, or set DBUS_SYSTEM_BUS_ADDRESS."
                        .formatted(
                                busAddress,
                                cause instanceof EOFException || bus != null ? "it hung up" : cause.getMessage()));
        closeBus();
        retry.set(RETRY.after(++failures, loop.random()), this::openBus);
    }

    private void down(String problem) {
        retry.cancel();
        events.tryEmitNext(new RadioEvent.StackDown(problem));
        if (daemon != null) {
            cutOff = daemon.objects().connected();
            daemon.close();
            daemon = null;
        }
    }

    private void closeBus() {
        if (bus != null) {
            bus.close();
            bus = null;
        }
    }

    private void stop() {
        stopped = true;
        retry.cancel();
        closeBus();
        if (sockets != null) {
            sockets.close();
        }
    }
}
