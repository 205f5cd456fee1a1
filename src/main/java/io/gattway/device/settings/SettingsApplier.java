package io.gattway.device.settings;

import io.gattway.device.DeviceConfig;
import io.gattway.device.ProfileRoutines;
import io.gattway.device.Routine;
import io.gattway.device.Watch;
import io.gattway.events.EventHub;
import io.gattway.loop.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Holds one device's link, and runs its setup and watches, as its settings say and with no client present. */
public final class SettingsApplier {
    private final Loop loop;
    private final EventHub events;
    private final ManagedDevice device;
    private final Map<Watch, Watcher> watchers = new HashMap<>();
    private final WatchHistory history;
    private final Setup setup;
    private boolean setupIsFromProfile;
    private List<Watch> ownWatches = List.of();
    private @Nullable Disposable hold;

    public SettingsApplier(Loop loop, EventHub events, ManagedDevice device, WatchHistory history) {
        this.history = history;
        this.loop = loop;
        this.events = events;
        this.device = device;
        this.setup = new Setup(loop, device, this::setupRecovered);
    }

    /** Whether there is anything to do for these settings. */
    public static boolean isNeededFor(DeviceConfig config, ProfileRoutines profile) {
        return config.keepsConnected()
                || !config.watches().isEmpty()
                || config.setup() != null
                || !profile.equals(ProfileRoutines.NONE);
    }

    /** Whether these settings make the gateway connect with no client present. */
    public static boolean isUnattended(DeviceConfig config) {
        return config.keepsConnected() || !config.watches().isEmpty() || config.usesProfile();
    }

    /** The device's own setup replaces the profile's, and its watches come on top. {@code store} keeps their baselines. */
    public void apply(DeviceConfig config, ProfileRoutines profile, SettingsStore store) {
        boolean fromProfile = config.setup() == null;
        Routine steps = fromProfile ? profile.setup() : config.setup();
        if (!Objects.equals(steps, setup.routine()) || fromProfile != setupIsFromProfile) {
            setupIsFromProfile = fromProfile;
            setup.use(steps == null ? null : new RoutineRunner(device, store, steps, fromProfile));
        }
        if (config.keepsConnected() && hold == null) {
            hold = device.holdLink();
        } else if (!config.keepsConnected() && hold != null) {
            hold.dispose();
            hold = null;
        }
        List<Watch> own = config.watches();
        List<Watch> wanted =
                Stream.concat(own.stream(), profile.watches().stream()).toList();
        watchers.keySet().stream().filter(watch -> !wanted.contains(watch)).forEach(history::removed);
        // One that passes between the user and the profile starts afresh, under its other baseline.
        keepOnly(watch -> wanted.contains(watch) && own.contains(watch) == ownWatches.contains(watch));
        ownWatches = own;
        for (Watch watch : wanted) {
            watchers.computeIfAbsent(
                    watch,
                    added -> new Watcher(
                            loop,
                            events,
                            device,
                            added,
                            added.steps() == null
                                    ? null
                                    : new RoutineRunner(device, store, added.steps(), !own.contains(added)),
                            setup::delay,
                            history));
        }
    }

    /** Call it before anything else is queued for the table. */
    public void tableStands() {
        setup.tableStands();
    }

    public void linkEnded() {
        setup.linkEnded();
    }

    /** A setup that failed for want of a bond may work now. */
    public void paired() {
        setup.retryNow();
    }

    public void stopWatching() {
        setup.close();
        keepOnly(watch -> false);
    }

    private void setupRecovered() {
        device.retrySubscriptions();
        watchers.values().forEach(Watcher::setupRecovered);
    }

    private void keepOnly(Predicate<Watch> wanted) {
        watchers.forEach((watch, watcher) -> {
            if (!wanted.test(watch)) {
                watcher.dispose();
            }
        });
        watchers.keySet().removeIf(wanted.negate());
    }
}
