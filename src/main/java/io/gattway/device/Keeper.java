package io.gattway.device;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Makes one device do what its settings say, with no client present. */
final class Keeper {

    private final Device device;
    private Map<Watch, Watcher> watchers = Map.of();
    private DeviceSettings settings = DeviceSettings.NONE;
    private @Nullable Disposable hold;

    Keeper(Device device) {
        this.device = device;
    }

    DeviceSettings settings() {
        return settings;
    }

    void apply(DeviceSettings next) {
        if (next.equals(settings)) {
            return;
        }
        DeviceSettings before = settings;
        settings = next;
        if (!Objects.equals(before.adapter(), next.adapter())) {
            device.sightings().pinTo(next.adapter());
            device.connection().pinChanged();
        }

        boolean keep = Objects.requireNonNullElse(next.keepConnected(), false);
        if (keep && hold == null) {
            hold = device.connection().holds().take();
        } else if (!keep && hold != null) {
            hold.dispose();
            hold = null;
        }

        List<Watch> watches = Objects.requireNonNullElse(next.watch(), List.of());
        Map<Watch, Watcher> running = new HashMap<>(watchers);
        running.entrySet().removeIf(entry -> {
            boolean unwanted = !watches.contains(entry.getKey());
            if (unwanted) {
                entry.getValue().dispose();
            }
            return unwanted;
        });
        watches.forEach(watch -> running.computeIfAbsent(watch, added -> new Watcher(device, added)));
        watchers = running.isEmpty() ? Map.of() : running;
    }

    void stopWatching() {
        watchers.values().forEach(Watcher::dispose);
        watchers = Map.of();
    }
}
