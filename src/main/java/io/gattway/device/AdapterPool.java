package io.gattway.device;

import static java.time.Duration.ofSeconds;

import io.gattway.events.Topic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.loop.Leases;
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
final class AdapterPool {

    private static final Logger log = LoggerFactory.getLogger(AdapterPool.class);

    private static final String STARTING = "The gateway is still starting.";
    private static final String DEMO_HINT =
            " To try the gateway without Bluetooth, start it with --spring.profiles.active=demo.";

    /** BlueZ mostly powers a new adapter by itself, a moment after announcing it. */
    private static final Duration POWER_WAIT = ofSeconds(2);

    private final Context context;
    private final Map<String, Adapter> adapters = new TreeMap<>();
    /** An adapter that we own stays ours when it comes back under another name. */
    private final Set<DeviceAddress> everOwned = new HashSet<>();

    /** Those that were on when they vanished, and so should be on when they return. */
    private final Set<DeviceAddress> wereOn = new HashSet<>();

    private final Topic advertisements = new Topic();
    private final Leases scanUsers;
    private final ConnectAttempts attempts;

    private @Nullable String stackProblem = STARTING;
    private Tenant tenant = Tenant.NOBODY;
    private boolean scanWanted;
    private long scanSince;

    AdapterPool(Context context) {
        this.context = context;
        this.scanUsers = new Leases(context.loop(), this::scanUsersChanged);
        this.attempts = new ConnectAttempts(context.loop());
    }

    Tenant tenant() {
        return tenant;
    }

    void setTenant(Tenant next) {
        tenant = next;
    }

    Collection<Adapter> all() {
        return adapters.values();
    }

    Optional<Adapter> named(String name) {
        return Optional.ofNullable(adapters.get(name));
    }

    Adapter require(String nameOrAddress) {
        requireStack();
        return all().stream()
                .filter(adapter -> adapter.isCalled(nameOrAddress))
                .findFirst()
                .orElseThrow(() -> ErrorCode.ADAPTER_NOT_FOUND.because("The gateway owns no adapter %s. It has %s."
                        .formatted(Text.quote(nameOrAddress), adapters.keySet())));
    }

    List<Adapter> usable() {
        return all().stream().filter(Adapter::isUsable).toList();
    }

    /** Why nothing can be done, with the remedy, if that is so. */
    Optional<String> problem() {
        if (stackProblem != null) {
            return Optional.of(stackProblem + DEMO_HINT);
        }
        List<String> wanted = context.settings().adapters();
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

    boolean hasHeardFromStack() {
        return !STARTING.equals(stackProblem);
    }

    boolean isStackUp() {
        return stackProblem == null;
    }

    void requireStack() {
        if (!isStackUp()) {
            requireUsable();
        }
    }

    void requireUsable() {
        problem().ifPresent(problem -> {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because(problem);
        });
    }

    /** How long the scan has been on without a break, if it is. */
    Optional<Duration> scanningFor() {
        return scanWanted && !usable().isEmpty() ? Optional.of(context.loop().since(scanSince)) : Optional.empty();
    }

    Leases scanUsers() {
        return scanUsers;
    }

    ConnectAttempts attempts() {
        return attempts;
    }

    int pendingConnects() {
        return all().stream().mapToInt(adapter -> adapter.gate().pending()).sum();
    }

    Topic advertisements() {
        return advertisements;
    }

    /** Takes a lease on the scan for a stream. It lingers once released, so that the client can resume. */
    Disposable startScan() {
        Disposable lease = scanUsers.take();
        scanUsersChanged();
        return Disposables.composite(
                () -> context.loop().after(context.settings().scan().linger(), lease::dispose));
    }

    void stopScanForGood() {
        setScanWanted(false);
    }

    void stackChanged(@Nullable String problem) {
        boolean isNews = !Objects.equals(problem, stackProblem);
        stackProblem = problem;
        if (isNews) {
            problem()
                    .ifPresentOrElse(
                            remedy -> log.warn("Bluetooth is unavailable. {}", remedy),
                            () -> log.info("Bluetooth is ready on {}", adapters.keySet()));
        }
    }

    void adapterChanged(RadioEvent.AdapterChanged news) {
        var candidate = new Adapter(context, news.name(), news.address(), () -> scanWanted, attempts::reviewAll);
        List<String> wanted = context.settings().adapters();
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
                context.loop().after(POWER_WAIT, () -> restorePower(adapter));
            }
        }
    }

    void remove(Adapter adapter) {
        log.warn("Adapter {} ({}) is gone", adapter.name(), adapter.address());
        adapters.remove(adapter.name());
        if (adapter.isUsable()) {
            wereOn.add(adapter.address());
        }
        adapter.removed();
    }

    private void restorePower(Adapter adapter) {
        if (adapter.equals(adapters.get(adapter.name())) && !adapter.hasBeenOn()) {
            context.loop()
                    .awaitEnd(
                            context.radio().setPowered(adapter.name(), true),
                            () -> {},
                            failure -> log.warn("{} came back off: {}", adapter.name(), failure.detail()));
        }
    }

    private void scanUsersChanged() {
        setScanWanted(scanUsers.any());
    }

    private void setScanWanted(boolean wanted) {
        if (wanted && !scanWanted) {
            context.events().markStart(advertisements);
            scanSince = context.loop().ticks();
        }
        scanWanted = wanted;
        all().forEach(adapter -> adapter.scan().reconcile());
    }
}
