package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.codec.Codec;
import io.gattway.events.EventHub;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.util.List;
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

    private final Context context;
    private final Loop loop;
    private final AdapterPool pool;
    private final DeviceRegistry registry;
    private final PromptDesk prompts;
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
        this.context = new Context(
                loop,
                radio,
                new EventHub(loop, settings.streams()),
                storage,
                new KnownTables(storage),
                new OwnLinks(loop, storage),
                new Codec(extensions.decoders(), extensions.profiles(), settings.btHomeKeys()),
                extensions.interceptors(),
                settings,
                telemetry,
                memory);
        this.loop = loop;
        this.pool = new AdapterPool(context);
        this.registry = new DeviceRegistry(context, pool);
        this.prompts = new PromptDesk(context, pool);
    }

    public Adapters adapters() {
        return new Adapters(context, pool);
    }

    public Devices devices() {
        return new Devices(context, pool, registry);
    }

    public Attributes attributes() {
        return new Attributes(context, registry);
    }

    public Streams streams() {
        return new Streams(context, pool, registry);
    }

    public Pairing pairing() {
        return new Pairing(context, pool, registry, prompts);
    }

    public Premises premises() {
        return new Premises(context, pool);
    }

    /** The current readings of the devices selected for metrics. */
    public List<Reading> readings() {
        return loop.call(() -> registry.all().stream()
                .flatMap(device -> device.readings().current())
                .toList());
    }

    public GatewayStatus status() {
        return loop.call(() -> GatewayStatus.of(pool, registry.all(), context.events()));
    }

    /** Starts the radio. Completes once it has said whether it works, so that the first call gets a true answer. */
    public Mono<Void> start() {
        return loop.enter(() -> {
            var news = new RadioNews(context, pool, registry, prompts);
            if (context.settings().scan().continuous()) {
                pool.scanUsers().take();
            }
            if (context.settings().pairing().promptUnsolicited()) {
                context.radio().takeUnsolicitedPrompts();
            }
            Sinks.Empty<Void> reported = Sinks.unsafe().empty();
            radio.update(loop.observe(context.radio().events(), event -> {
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
            devices.forEach(device -> device.queue().failWaiting(shuttingDown()));
            return until(
                            () -> registry.settings().isIdle()
                                    && devices.stream()
                                            .allMatch(device ->
                                                    device.queue().running().isEmpty()),
                            FINISH_WAIT)
                    .then(Mono.firstWithSignal(Mono.defer(pool.tenant()::leave), loop.delay(DISCONNECT_WAIT)))
                    .then(Mono.fromRunnable(() -> {
                        pool.stopScanForGood();
                        devices.forEach(device -> device.connection().shutDown(shuttingDown()));
                        context.events().close();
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
        return ErrorCode.ADAPTER_UNAVAILABLE.because("The gateway is shutting down. Try again when it is back.");
    }
}
