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
import io.gattway.mqtt.state.PublishedDevice;
import io.gattway.mqtt.state.PublishedDevices;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.mqtt.state.Saver;
import io.gattway.mqtt.state.StateSettings;
import io.gattway.mqtt.state.Voice;
import io.gattway.publishing.Colleagues;
import io.gattway.publishing.DeviceList;
import io.gattway.publishing.EventSource;
import io.gattway.publishing.LocalReports;
import io.gattway.publishing.ReportSource;
import io.gattway.publishing.Selection;
import io.gattway.web.rpc.RpcEndpoint;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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
    private final ReportSource reports;
    private final BrokerSession session;
    private final PublishedDevices devices;
    private final Requests requests;
    private final LatestValue ownState;
    private final MessageQueue events;
    private final Supplier<Disposable> forwardEvents;
    private final Disposable.Swap forwarding = Disposables.swap();

    /** Absent where the gateway is in no fleet. */
    private final @Nullable Shift shift;

    private final Disposable.Composite running = Disposables.composite();
    private boolean hadProblem;
    private boolean isStopping;

    /**
     * It follows the devices from now on, so make it before the gateway starts. It fails if a setting cannot be used.
     *
     * @param fleet absent where the gateway is in none
     * @param brokers gives the broker, for the id of this gateway
     */
    public MqttBridge(
            Surroundings around, @Nullable Colleagues fleet, MqttSettings given, Function<String, Broker> brokers) {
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
        StateSettings states = settings.states();
        this.reports = fleet == null
                ? new LocalReports(observation)
                : fleet.reports(
                        states.wanted(),
                        around.calls(),
                        (lost, detail) -> tally.count(Tally.Drop.UNRELAYED, lost, detail));
        this.devices = new PublishedDevices(
                loop,
                reports,
                new Selection(observation, states.wanted()),
                states,
                topics,
                outbox,
                tally,
                deviceMemory,
                saver);
        this.requests = new Requests(
                loop, settings.requests(), around.rpc(), permit, new KnownFields(), outbox, tally, around.calls());
        this.ownState = new LatestValue(outbox);
        this.events = new MessageQueue(outbox, tally, around.calls().newClaim());
        this.forwardEvents =
                forwarderOf(settings, permit, fleet == null ? EventSource.of(gateway.streams()) : fleet.events());
        this.shift = fleet == null ? null : new Shift(loop, fleet, session, outbox, topics, new ShiftWork());

        PublishedDevices.Listener discovery = PublishedDevices.Listener.NOBODY;
        if (given.discovery()) {
            var configs = new Configs(
                    topics,
                    fleet == null ? saver.gatewayId() : sharedIdOf(topics),
                    around.version(),
                    permit.caller().may(Action.WRITE));
            discovery = new Discovery(
                    loop,
                    session,
                    outbox,
                    settings.discoveryPrefix(),
                    configs,
                    deviceMemory,
                    this::resend,
                    () -> devices.voice() == Voice.ALL);
        }
        requests.listenOn(session, shift == null ? () -> true : shift::takesCommands);
        gateway.streams().whenClosed().subscribe(null, null, requests::streamsClosed);
        session.subscribe(topics.availabilities(), devices::availabilitySeen);
        session.listen(new BrokerSession.Listener() {
            @Override
            public void ready() {
                resend();
            }
        });
        if (fleet == null) {
            forwarding.update(forwardEvents.get());
        } else {
            tally.standBy();
            devices.speakFor(Voice.NONE);
        }
        PublishedDevices.Listener listener = discovery;
        loop.execute(() -> devices.start(listener));
    }

    /** Home Assistant sees the gateways of a fleet as one, so a takeover changes no config. */
    private static String sharedIdOf(Topics topics) {
        return HexFormat.of().formatHex(Bytes.ofText(topics.prefix()).sha256().toArray(), 0, 6);
    }

    /** Passers-by are left out unless they are named, and pairing prompts unless the scope may see them. */
    private Supplier<Disposable> forwarderOf(CheckedSettings settings, Permit permit, EventSource source) {
        Set<EventType> types = settings.eventTypes();
        List<String> named = settings.eventDevices();
        if (types.isEmpty()) {
            return Disposables::single;
        }
        Predicate<DeviceAddress> isWanted =
                named.isEmpty() ? devices::follows : new DeviceList(gateway.observation(), named)::contains;
        Predicate<Payload> filter =
                event -> (event.device() == null || isWanted.test(event.device())) && permit.maySee(event);
        if (!named.isEmpty() && (types.contains(EventType.ADVERTISEMENT) || types.contains(EventType.PRESENCE))) {
            running.add(loop.call(gateway.observation()::scan));
        }
        return () -> source.events(types, filter)
                .flatMapMany(Function.identity())
                .subscribeWith(new RawEvents(loop, topics, events, tally));
    }

    /** Call it once the gateway has started, so that no command comes before the plug-ins that may refuse it. */
    public void connect() {
        loop.execute(() -> {
            if (shift == null) {
                session.start();
            } else {
                running.add(shift.start());
            }
            running.add(loop.repeat(OWN_STATE_PERIOD, round -> reviewOwnState()));
        });
    }

    /** Completes once the broker knows that the gateway is offline, or has had a few seconds to learn it. */
    public Mono<Void> stop() {
        return loop.enter(() -> {
            isStopping = true;
            requests.stop();
            devices.flush();
            return session.stop().then(loop.enter(() -> {
                running.dispose();
                forwarding.dispose();
                devices.stop();
                return Mono.empty();
            }));
        });
    }

    public MqttStatus status() {
        return loop.call(() -> {
            Map<String, Long> dropped = new LinkedHashMap<>();
            for (Tally.Drop reason : Tally.Drop.values()) {
                if (isInFleet() || reason != Tally.Drop.UNRELAYED) {
                    dropped.put(Text.of(reason), tally.dropped(reason));
                }
            }
            boolean isStandby = devices.voice() == Voice.NONE;
            MqttStatus.State connection =
                    session.problem().isEmpty() ? MqttStatus.State.CONNECTED : MqttStatus.State.DISCONNECTED;
            return new MqttStatus(
                    isStandby ? MqttStatus.State.STANDBY : connection,
                    broker,
                    session.problem()
                            .or(session::warning)
                            .or(() -> Optional.ofNullable(shift).flatMap(Shift::problem))
                            .or(tally::recentRefusal)
                            .filter(any -> !isStandby)
                            .orElse(null),
                    devices.all().size(),
                    devicesOnline(),
                    devices.waiting(),
                    tally.published(),
                    dropped);
        });
    }

    boolean isInFleet() {
        return shift != null;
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
        if (devices.voice() == Voice.ALL) {
            ownState.resend();
        }
    }

    /** A problem that is gone at the next look, such as a restart of BlueZ, takes no device offline. */
    private void reviewOwnState() {
        boolean hasProblem = gateway.status().problem() != null;
        devices.setDeaf(hasProblem && hadProblem);
        hadProblem = hasProblem;
        updateOwnState();
    }

    private void updateOwnState() {
        if (devices.voice() != Voice.ALL) {
            return;
        }
        GatewayStatus status = gateway.status();
        ownState.set(Message.retained(
                topics.gateway(),
                Bytes.of(Json.write(new OwnState(status.problem() != null, devicesOnline(), tally.lost())))));
    }

    private int devicesOnline() {
        return (int) devices.all().stream().filter(PublishedDevice::isOnline).count();
    }

    private final class ShiftWork implements Shift.Work {

        @Override
        public void speakFor(Voice voice) {
            if (isStopping) {
                return;
            }
            if (voice == Voice.NONE) {
                standBy();
            } else if (devices.voice() == Voice.NONE) {
                stepIn(voice);
            } else {
                devices.speakFor(voice);
            }
        }

        private void standBy() {
            forwarding.update(null);
            session.standBy();
            devices.speakFor(Voice.NONE);
            int unsent = requests.dropReplies() + events.clear();
            if (unsent > 0) {
                tally.count(Tally.Drop.UNCONFIRMED, unsent, "Another gateway has taken over.");
            }
            tally.standBy();
        }

        private void stepIn(Voice voice) {
            // They answer calls that were still running when it last stood down.
            requests.dropReplies();
            tally.stepIn();
            devices.speakFor(voice);
            forwarding.update(forwardEvents.get());
            session.start();
        }

        @Override
        public void commandsPassedOn() {
            requests.passOn();
        }

        @Override
        public void reunited() {
            devices.resendAvailabilities();
            ownState.resend();
        }
    }

    private final class KnownFields implements Requests.Fields {

        @Override
        public long writes(DeviceAddress device, String field) {
            return reports.writesOf(device, field);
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
