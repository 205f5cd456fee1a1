package io.gattway.device.settings;

import io.gattway.device.DeviceSettings;
import io.gattway.device.Watch;
import io.gattway.events.EventHub;
import io.gattway.loop.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Holds one device's link and runs its watches as its settings say, with no client present. */
public final class SettingsApplier {

    private final Loop loop;
    private final EventHub events;
    private final ManagedDevice device;
    private final Map<Watch, Watcher> watchers = new HashMap<>();
    private @Nullable Disposable hold;

    public SettingsApplier(Loop loop, EventHub events, ManagedDevice device) {
        this.loop = loop;
        this.events = events;
        this.device = device;
    }

    /** Whether there is anything to do for these settings. */
    public static boolean isNeededFor(DeviceSettings settings) {
        return keepsConnected(settings) || !watchesOf(settings).isEmpty();
    }

    public void apply(DeviceSettings settings) {
        if (keepsConnected(settings) && hold == null) {
            hold = device.holdLink();
        } else if (!keepsConnected(settings) && hold != null) {
            hold.dispose();
            hold = null;
        }
        keepOnly(watchesOf(settings));
        watchesOf(settings)
                .forEach(watch -> watchers.computeIfAbsent(watch, added -> new Watcher(loop, events, device, added)));
    }

    public void stopWatching() {
        keepOnly(List.of());
    }

    private void keepOnly(List<Watch> wanted) {
        watchers.forEach((watch, watcher) -> {
            if (!wanted.contains(watch)) {
                watcher.dispose();
            }
        });
        watchers.keySet().retainAll(wanted);
    }

    private static boolean keepsConnected(DeviceSettings settings) {
        return Objects.requireNonNullElse(settings.keepConnected(), false);
    }

    private static List<Watch> watchesOf(DeviceSettings settings) {
        return Objects.requireNonNullElse(settings.watch(), List.of());
    }
}
