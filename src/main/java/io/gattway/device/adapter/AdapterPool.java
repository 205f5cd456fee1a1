package io.gattway.device.adapter;

import static java.time.Duration.ofSeconds;

import io.gattway.device.GatewaySettings;
import io.gattway.device.LinkSettings;
import io.gattway.device.ScanSettings;
import io.gattway.device.Telemetry;
import io.gattway.device.Tenant;
import io.gattway.events.EventHub;
import io.gattway.events.Topic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** The adapters that the gateway owns, and the one scan that runs on them all. */
public final class AdapterPool {

    private static final Logger log = LoggerFactory.getLogger(AdapterPool.class);

    private static final String STARTING = "The gateway is still starting.";
    private static final String DEMO_HINT =
            " To try the gateway without Bluetooth, start it with --spring.profiles.active=demo.";

    /** BlueZ mostly powers a new adapter by itself, a moment after announcing it. */
    private static final Duration POWER_WAIT = ofSeconds(2);

    private final Loop loop;
    private final Radio radio;
    private final EventHub events;
    private final Telemetry telemetry;
    private final List<String> wanted;
    private final LinkSettings links;
    private final ScanSettings scan;
    private final Runnable onChange;
    private final Map<String, Adapter> adapters = new TreeMap<>();
    /** An adapter that we own stays ours when it comes back under another name. */
    private final Set<DeviceAddress> everOwned = new HashSet<>();

    /** Those that were on when they vanished, and so should be on when they return. */
    private final Set<DeviceAddress> wereOn = new HashSet<>();

    private final Topic advertisements = new Topic();
    private final Leases scanUsers;

    private @Nullable String stackProblem = STARTING;
    private Tenant tenant = Tenant.NOBODY;
    private boolean scanWanted;
    private long scanSince;

    /** {@code onChange} is told when attempts to connect should look again. */
    public AdapterPool(
            Loop loop, Radio radio, EventHub events, Telemetry telemetry, GatewaySettings settings, Runnable onChange) {
        this.loop = loop;
        this.radio = radio;
        this.events = events;
        this.telemetry = telemetry;
        this.wanted = settings.adapters();
        this.links = settings.links();
        this.scan = settings.scan();
        this.onChange = onChange;
        this.scanUsers = new Leases(loop, this::scanUsersChanged);
    }

    public Tenant tenant() {
        return tenant;
    }

    public void setTenant(Tenant next) {
        tenant = next;
    }

    public Collection<Adapter> all() {
        return adapters.values();
    }

    public Optional<Adapter> named(String name) {
        return Optional.ofNullable(adapters.get(name));
    }

    public Adapter require(String nameOrAddress) {
        requireStack();
        return all().stream()
                .filter(adapter -> adapter.isCalled(nameOrAddress))
                .findFirst()
                .orElseThrow(() -> ErrorCode.ADAPTER_NOT_FOUND.because("The gateway owns no adapter %s. It has %s."
                        .formatted(Text.quote(nameOrAddress), adapters.keySet())));
    }

    public List<Adapter> usable() {
        return all().stream().filter(Adapter::isUsable).toList();
    }

    /** Why nothing can be done, with the remedy, if that is so. */
    public Optional<String> problem() {
        if (stackProblem != null) {
            return Optional.of(stackProblem + DEMO_HINT);
        }

        if (adapters.isEmpty()) {
            return Optional.of((wanted.isEmpty()
                            ? "BlueZ has no adapter. Plug one in."
                            : "BlueZ has none of the adapters %s. Plug one in, or correct gattway.adapters."
                                    .formatted(wanted))
                    + DEMO_HINT);
        }
        return all().stream().anyMatch(Adapter::isUsable)
                ? Optional.empty()
                : Optional.of(
                        "No adapter is powered. Send PATCH /api/v1/adapters/%s with {\"powered\":true}; if that fails, run 'rfkill unblock bluetooth'."
                                .formatted(adapters.keySet().iterator().next()));
    }

    public boolean hasHeardFromStack() {
        return !STARTING.equals(stackProblem);
    }

    public boolean isStackUp() {
        return stackProblem == null;
    }

    public void requireStack() {
        if (!isStackUp()) {
            requireUsable();
        }
    }

    public void requireUsable() {
        problem().ifPresent(problem -> {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because(problem);
        });
    }

    /** How long the scan has been on without a break, if it is. */
    public Optional<Duration> scanningFor() {
        return scanWanted && !usable().isEmpty() ? Optional.of(loop.since(scanSince)) : Optional.empty();
    }

    public Leases scanUsers() {
        return scanUsers;
    }

    public int pendingConnects() {
        return all().stream().mapToInt(adapter -> adapter.gate().pending()).sum();
    }

    public Topic advertisements() {
        return advertisements;
    }

    /** Takes a lease on the scan for a stream. It lingers once released, so that the client can resume. */
    public Disposable startScan() {
        Disposable lease = scanUsers.take();
        scanUsersChanged();
        return Disposables.composite(() -> loop.after(scan.linger(), lease::dispose));
    }

    public void stopScanForGood() {
        setScanWanted(false);
    }

    public void stackChanged(@Nullable String problem) {
        boolean isNews = !Objects.equals(problem, stackProblem);
        stackProblem = problem;
        if (isNews) {
            problem()
                    .ifPresentOrElse(
                            remedy -> log.warn("Bluetooth is unavailable. {}", remedy),
                            () -> log.info("Bluetooth is ready on {}", adapters.keySet()));
        }
    }

    public void adapterChanged(RadioEvent.AdapterChanged news) {
        var candidate = new Adapter(
                news.name(),
                news.address(),
                radio.isSimulated(),
                loop,
                events,
                links,
                host -> new AdapterScan(loop, radio, telemetry, scan.silenceTimeout(), host, () -> scanWanted),
                onChange);

        if (wanted.isEmpty()
                || everOwned.contains(news.address())
                || wanted.stream().anyMatch(candidate::isCalled)) {
            everOwned.add(news.address());
            if (isStackUp()) {
                log.info("Adapter {} ({}) is {}", news.name(), news.address(), news.powered() ? "on" : "off");
            }
            Adapter adapter = adapters.computeIfAbsent(news.name(), name -> candidate);
            adapter.setPowered(news.powered());
            if (wereOn.remove(news.address())) {
                loop.after(POWER_WAIT, () -> restorePower(adapter));
            }
        }
    }

    public void remove(Adapter adapter) {
        log.warn("Adapter {} ({}) is gone", adapter.name(), adapter.address());
        adapters.remove(adapter.name());
        if (adapter.isUsable()) {
            wereOn.add(adapter.address());
        }
        adapter.removed();
    }

    private void restorePower(Adapter adapter) {
        if (adapter.equals(adapters.get(adapter.name())) && !adapter.hasBeenOn()) {
            loop.awaitEnd(
                    radio.setPowered(adapter.name(), true),
                    () -> {},
                    failure -> log.warn("{} came back off: {}", adapter.name(), failure.detail()));
        }
    }

    private void scanUsersChanged() {
        setScanWanted(scanUsers.any());
    }

    private void setScanWanted(boolean on) {
        if (on && !scanWanted) {
            events.markStart(advertisements);
            scanSince = loop.ticks();
        }
        scanWanted = on;
        all().forEach(adapter -> adapter.scan().reconcile());
    }
}
