package io.gattway.mqtt;

import io.gattway.access.Action;
import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.codec.field.FieldInfo;
import io.gattway.device.DeviceObservation;
import io.gattway.device.Gateway;
import io.gattway.device.GatewayStatus;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import io.gattway.memory.Pool;
import io.gattway.mqtt.broker.Broker;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.LatestValue;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.MessageQueue;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Tally;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.homeassistant.Configs;
import io.gattway.mqtt.homeassistant.Discovery;
import io.gattway.mqtt.request.Requests;
import io.gattway.mqtt.state.DeviceList;
import io.gattway.mqtt.state.PublishedDevice;
import io.gattway.mqtt.state.PublishedDevices;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.mqtt.state.Saver;
import io.gattway.web.rpc.RpcEndpoint;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Puts the bridge together, and starts and stops it. Its methods may be called from any thread. */
public final class MqttBridge {

    private static final Duration OWN_STATE_PERIOD = Duration.ofSeconds(10);

    /** What the bridge uses of the rest of the gateway. {@code calls} is the pool of memory for calls. */
    public record Surroundings(
            Loop loop, Gateway gateway, RpcEndpoint rpc, Pool calls, PublishedStore store, String version) {}

    /** The gateway as a device. {@code problem} says that Bluetooth cannot be used. */
    private record OwnState(boolean problem, int devicesOnline, long lost) {}

    private final Loop loop;
    private final Gateway gateway;
    private final String broker;
    private final Topics topics;
    private final Tally tally;
    private final Pool deviceMemory;
    private final BrokerSession session;
    private final PublishedDevices devices;
    private final Requests requests;
    private final LatestValue ownState;
    private final Disposable.Composite running = Disposables.composite();
    private boolean hadProblem;

    /**
     * It follows the devices from now on, so make it before the gateway starts. It fails if a setting cannot be used.
     *
     * @param brokers gives the broker, for the id of this gateway
     */
    public MqttBridge(Surroundings around, MqttSettings given, Function<String, Broker> brokers) {
        var settings = new CheckedSettings(given);
        var saver = new Saver(around.loop(), around.store());
        this.loop = around.loop();
        this.gateway = around.gateway();
        this.broker = settings.address().toString();
        this.topics = settings.topics();
        this.tally = new Tally(loop);
        this.deviceMemory = Pool.of(given.deviceMemory().toBytes(), "gattway.mqtt.device-memory is used up.");

        var outbox = new Outbox(loop, tally, given.maxRate());
        DeviceObservation observation = gateway.observation();
        var permit = new Permit(
                new Caller("mqtt", Set.of(given.scope()), null, null, "gattway.mqtt.scope"),
                () -> broker,
                gateway.devices());
        this.session = new BrokerSession(loop, brokers.apply(saver.gatewayId()), outbox, topics, given.keepAlive());
        this.devices =
                new PublishedDevices(loop, observation, settings.states(), topics, outbox, tally, deviceMemory, saver);
        this.requests = new Requests(
                loop, settings.requests(), around.rpc(), permit, new KnownFields(), outbox, tally, around.calls());
        this.ownState = new LatestValue(outbox);

        PublishedDevices.Listener discovery = PublishedDevices.Listener.NOBODY;
        if (given.discovery()) {
            var configs = new Configs(
                    topics, saver.gatewayId(), around.version(), permit.caller().may(Action.WRITE));
            discovery = new Discovery(
                    loop, session, outbox, settings.discoveryPrefix(), configs, deviceMemory, this::resend);
        }
        requests.listenOn(session);
        gateway.streams().whenClosed().subscribe(null, null, requests::streamsClosed);
        session.subscribe(topics.availabilities(), devices::availabilitySeen);
        session.listen(new BrokerSession.Listener() {
            @Override
            public void ready() {
                resend();
            }
        });
        forwardEvents(
                settings, permit, new MessageQueue(outbox, tally, around.calls().newClaim()));
        PublishedDevices.Listener listener = discovery;
        loop.execute(() -> devices.start(listener));
    }

    /** Passers-by are left out unless they are named, and pairing prompts unless the scope may see them. */
    private void forwardEvents(CheckedSettings settings, Permit permit, MessageQueue queue) {
        Set<EventType> types = settings.eventTypes();
        List<String> named = settings.eventDevices();
        if (types.isEmpty()) {
            return;
        }
        Predicate<DeviceAddress> isWanted =
                named.isEmpty() ? devices::follows : new DeviceList(gateway.observation(), named)::contains;
        Predicate<Payload> filter = event -> types.contains(event.type())
                && (event.device() == null || isWanted.test(event.device()))
                && permit.maySee(event);
        running.add(gateway.streams()
                .events(List.of(), Set.of(), filter, null)
                .flatMapMany(Function.identity())
                .subscribeWith(new RawEvents(loop, topics, queue, tally)));
        if (!named.isEmpty() && (types.contains(EventType.ADVERTISEMENT) || types.contains(EventType.PRESENCE))) {
            running.add(loop.call(gateway.observation()::scan));
        }
    }

    /** Call it once the gateway has started, so that no command comes before the plug-ins that may refuse it. */
    public void connect() {
        loop.execute(() -> {
            session.start();
            running.add(loop.repeat(OWN_STATE_PERIOD, round -> reviewOwnState()));
        });
    }

    /** Completes once the broker knows that the gateway is offline, or has had a few seconds to learn it. */
    public Mono<Void> stop() {
        return loop.enter(() -> {
            requests.stop();
            devices.flush();
            return session.stop().then(loop.enter(() -> {
                running.dispose();
                devices.stop();
                return Mono.empty();
            }));
        });
    }

    public MqttStatus status() {
        return loop.call(() -> {
            Map<String, Long> dropped = new LinkedHashMap<>();
            for (Tally.Drop reason : Tally.Drop.values()) {
                dropped.put(Text.of(reason), tally.dropped(reason));
            }
            return new MqttStatus(
                    session.problem().isEmpty() ? MqttStatus.State.CONNECTED : MqttStatus.State.DISCONNECTED,
                    broker,
                    session.problem()
                            .or(session::warning)
                            .or(tally::recentRefusal)
                            .orElse(null),
                    devices.all().size(),
                    devicesOnline(),
                    devices.waiting(),
                    tally.published(),
                    dropped);
        });
    }

    long connects() {
        return loop.call(session::connects);
    }

    long bufferedBytes() {
        return loop.call(devices::bufferedBytes);
    }

    Pool deviceMemory() {
        return deviceMemory;
    }

    private void resend() {
        devices.resend();
        updateOwnState();
        ownState.resend();
    }

    /** A problem that is gone at the next look, such as a restart of BlueZ, takes no device offline. */
    private void reviewOwnState() {
        boolean hasProblem = gateway.status().problem() != null;
        devices.setDeaf(hasProblem && hadProblem);
        hadProblem = hasProblem;
        updateOwnState();
    }

    private void updateOwnState() {
        GatewayStatus status = gateway.status();
        ownState.set(Message.retained(
                topics.gateway(),
                Bytes.of(Json.write(new OwnState(status.problem() != null, devicesOnline(), tally.lost())))));
    }

    private int devicesOnline() {
        return (int) devices.all().stream().filter(PublishedDevice::isOnline).count();
    }

    private final class KnownFields implements Requests.Fields {

        @Override
        public long writes(DeviceAddress device, String field) {
            return gateway.observation()
                    .find(device)
                    .map(found -> found.writesOf(field))
                    .orElse(0L);
        }

        @Override
        public boolean contradicts(DeviceAddress device, String field, BiPredicate<FieldInfo, Object> test) {
            return devices.find(device).stream()
                    .anyMatch(published -> published.description().writable().stream()
                            .filter(known -> known.name().equals(field))
                            .anyMatch(known -> published
                                    .valueOf(field)
                                    .filter(value -> !test.test(known, value))
                                    .isPresent()));
        }
    }
}
