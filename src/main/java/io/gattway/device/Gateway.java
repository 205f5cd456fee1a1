package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.codec.Codec;
import io.gattway.codec.Profile;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.control.Controllers;
import io.gattway.device.link.ConnectAttempts;
import io.gattway.device.link.ConnectFailures;
import io.gattway.device.link.KnownTables;
import io.gattway.device.link.LinkSupport;
import io.gattway.device.link.OwnLinks;
import io.gattway.device.link.OwnershipSource;
import io.gattway.device.pairing.PairingPrompts;
import io.gattway.device.queue.OperationQueue;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.device.registry.GattClient;
import io.gattway.device.registry.RadioEventRouter;
import io.gattway.device.registry.Reporter;
import io.gattway.device.registry.SharedParts;
import io.gattway.device.settings.ProfileFollower;
import io.gattway.device.settings.SettingsStore;
import io.gattway.events.EventHub;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.Pool;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** The device manager over one radio: its life, and the ways to use it. */
public final class Gateway {

    private static final Duration POLL = ofMillis(20);
    private static final Duration START_WAIT = ofSeconds(5);
    private static final Duration FINISH_WAIT = ofSeconds(10);
    private static final Duration DISCONNECT_WAIT = ofSeconds(5);

    private final SharedParts shared;
    private final Pool storedMemory;
    private final Loop loop;
    private final AdapterPool pool;
    private final DeviceRegistry registry;
    private final PairingPrompts prompts;
    private final Channels channels;
    private final Disposable.Swap radio = Disposables.swap();

    /** Loads what is stored, and fails if that or a declared setting cannot be used. */
    public Gateway(
            Loop loop,
            Radio radio,
            Storage storage,
            Extensions extensions,
            GatewaySettings settings,
            Telemetry telemetry) {
        this(loop, radio, storage, extensions, settings, telemetry, MemoryBudget.unlimited());
    }

    /** The same, with a bound on what may be stored from now on. */
    public Gateway(
            Loop loop,
            Radio radio,
            Storage storage,
            Extensions extensions,
            GatewaySettings settings,
            Telemetry telemetry,
            MemoryBudget memory) {
        var events = new EventHub(loop, settings.streams());
        var attempts = new ConnectAttempts(loop);
        var codec = new Codec(extensions.decoders(), extensions.profiles(), Map.of());
        this.loop = loop;
        this.storedMemory = memory.stored();
        this.pool = new AdapterPool(loop, radio, events, telemetry, settings, attempts::reviewAll);
        this.shared = new SharedParts(
                loop,
                radio,
                new Controllers(radio, settings.control()),
                events,
                pool,
                new LinkSupport(
                        loop,
                        radio,
                        settings.links(),
                        telemetry,
                        new OwnLinks(loop, storage),
                        attempts,
                        new OwnershipSource()),
                new KnownTables(storage),
                codec,
                new ProfileFollower.Library(codec),
                extensions.interceptors(),
                new Reporter(loop, codec),
                settings,
                telemetry);
        this.registry = new DeviceRegistry(
                shared,
                onChange -> new SettingsStore(loop, storage, settings.declaredDevices(), memory.stored(), onChange));
        this.prompts = new PairingPrompts(loop, events, settings.pairing());
        this.channels = new Channels(
                loop, shared.controllers(), registry, settings.control().maxChannels());
    }

    public Adapters adapters() {
        return new Adapters(loop, shared.radio(), pool, shared.controllers());
    }

    public Devices devices() {
        return new Devices(loop, shared.codec(), pool, registry);
    }

    public Attributes attributes() {
        return new Attributes(loop, shared.codec(), registry);
    }

    public Streams streams() {
        return new Streams(loop, shared.events(), shared.settings().queue(), pool, registry);
    }

    public Pairing pairing() {
        return new Pairing(loop, pool, registry, prompts);
    }

    /** It is not offered to users. */
    public Conversations conversations() {
        return new Conversations(loop, registry);
    }

    /** It is not offered to users. */
    public Channels channels() {
        return channels;
    }

    public LinkControl linkControl() {
        return new LinkControl(shared.radio(), pool, registry, shared.links().ownership());
    }

    public Premises premises() {
        return new Premises(loop, shared.radio(), shared.events(), shared.codec(), storedMemory, pool);
    }

    public DeviceObservation observation() {
        return new DeviceObservation(pool, registry);
    }

    /** It is not offered to users. */
    public SettingsReplica settingsReplica() {
        return new SettingsReplica(registry.settings());
    }

    /** Replaces the users' profiles. It may be called from any thread. */
    public void useProfiles(List<Profile> profiles) {
        loop.execute(() -> {
            shared.codec().useProfiles(profiles);
            registry.profilesChanged();
        });
    }

    /** The current readings of the devices selected for metrics. */
    public List<Reading> readings() {
        return loop.call(() -> registry.all().stream().flatMap(Device::readings).toList());
    }

    public GatewayStatus status() {
        return loop.call(() -> StatusSurvey.of(pool, registry.all(), shared.events()));
    }

    /** Starts the radio. Completes once it has said whether it works, so that the first call gets a true answer. */
    public Mono<Void> start() {
        return loop.enter(() -> {
            var news = new RadioEventRouter(
                    shared.events(), shared.telemetry(), shared.links().ownLinks(), pool, registry, prompts);
            if (shared.settings().scan().continuous()) {
                pool.scanUsers().take();
            }
            if (shared.settings().pairing().promptUnsolicited()) {
                shared.radio().takeUnsolicitedPrompts();
            }
            Sinks.Empty<Void> reported = Sinks.unsafe().empty();
            radio.update(loop.observe(shared.radio().events(), event -> {
                news.handle(event);
                if (event instanceof RadioEvent.StackUp || event instanceof RadioEvent.StackDown) {
                    reported.tryEmitEmpty();
                }
            }));
            return Mono.firstWithSignal(reported.asMono(), loop.delay(START_WAIT))
                    .then(Mono.fromRunnable(registry::applySettings));
        });
    }

    /** Refuses new calls, lets those in flight finish, ends the streams, and releases the links that we opened. */
    public Mono<Void> stop() {
        return loop.enter(() -> {
            registry.close();
            List<Device> devices = registry.all();
            List<OperationQueue> queues = devices.stream()
                    .flatMap(device -> device.clientIfMade().stream())
                    .map(GattClient::queue)
                    .toList();
            queues.forEach(queue -> queue.failWaiting(shuttingDown()));
            return until(
                            () -> registry.settings().isIdle()
                                    && queues.stream().noneMatch(OperationQueue::isRunning),
                            FINISH_WAIT)
                    .then(Mono.firstWithSignal(Mono.defer(pool.tenant()::leave), loop.delay(DISCONNECT_WAIT)))
                    .then(Mono.fromRunnable(() -> {
                        pool.stopScanForGood();
                        // Also those with no client yet, or a link might still be adopted.
                        devices.forEach(device -> device.client().connection().shutDown(shuttingDown()));
                        shared.events().close();
                    }))
                    .then(until(
                            () -> devices.stream().allMatch(device -> device.state() == LinkState.DISCONNECTED),
                            DISCONNECT_WAIT))
                    .then(Mono.fromRunnable(radio::dispose));
        });
    }

    private Mono<Void> until(BooleanSupplier condition, Duration limit) {
        return Mono.defer(() -> condition.getAsBoolean() || limit.isNegative()
                ? Mono.empty()
                : loop.delay(POLL).then(until(condition, limit.minus(POLL))));
    }

    public static GattException shuttingDown() {
        return ConnectFailures.shuttingDown();
    }
}
