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
    private final Map<Watch, Watcher> watchers = new HashMap<>();
    private DeviceSettings settings = DeviceSettings.NONE;
    private @Nullable Disposable hold;

    Keeper(Device device) {
        this.device = device;
    }

    DeviceSettings settings() {
        return settings;
    }

    void apply(DeviceSettings next) {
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
        watchers.entrySet().removeIf(entry -> {
            boolean unwanted = !watches.contains(entry.getKey());
            if (unwanted) {
                entry.getValue().dispose();
            }
            return unwanted;
        });
        watches.forEach(watch -> watchers.computeIfAbsent(watch, added -> new Watcher(device, added)));
    }

    void stopWatching() {
        watchers.values().forEach(Watcher::dispose);
        watchers.clear();
    }
}
