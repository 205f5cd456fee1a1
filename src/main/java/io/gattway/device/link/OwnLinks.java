package io.gattway.device.link;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.device.Storage;
import io.gattway.device.Storage.LinkRecord;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which links the gateway has opened. BlueZ does not say, and links outlive their program, so this is
 * stored for the gateway that comes after a kill. In doubt, a link is another program's.
 */
public final class OwnLinks {

    /** BlueZ goes on with a dead program's connect for so long. */
    private static final Duration CONNECT_LASTS = ofSeconds(45);
    /** After a longer time, a link is more likely another program's than the result of our connect. */
    private static final Duration CONNECT_COUNTS = ofMinutes(2);

    /** A record with more connects is saved only so often, as each change would copy them all. */
    private static final int FEW_CONNECTS = 64;

    private static final Duration CROWDED_PAUSE = ofMillis(250);

    private final Loop loop;
    private final Storage storage;
    private final Set<DeviceAddress> open = new HashSet<>();
    private final Map<DeviceAddress, Instant> connecting = new HashMap<>();
    /** From before the gateway, or its view of the stack, was interrupted. */
    private final Set<DeviceAddress> inherited = new HashSet<>();

    private final Alarm inheritance;

    private @Nullable LinkRecord predecessor;
    private @Nullable LinkRecord saved;
    private @Nullable String run;
    private boolean saveDue;

    public OwnLinks(Loop loop, Storage storage) {
        this.loop = loop;
        this.storage = storage;
        this.inheritance = new Alarm(loop);
        this.predecessor = storage.loadLinks().orElse(null);
        this.saved = predecessor;
    }

    public void stackDown() {
        inheritance.cancel();
        inherited.addAll(open);
    }

    public void stackUp(@Nullable String stackRun, Predicate<DeviceAddress> isConnected) {
        run = stackRun;
        LinkRecord earlier = predecessor != null && predecessor.stackRun().equals(run) ? predecessor : null;
        predecessor = null;
        if (earlier != null) {
            inherited.addAll(earlier.open());
        }
        inherited.removeIf(isConnected.negate());
        if (earlier != null) {
            earlier.connecting().forEach((device, since) -> {
                if (Duration.between(since, loop.now()).abs().compareTo(CONNECT_COUNTS) < 0) {
                    inherited.add(device);
                }
            });
        }
        if (!inherited.isEmpty()) {
            inheritance.set(CONNECT_LASTS, () -> {
                inherited.clear();
                changed();
            });
        }
        changed();
    }

    public boolean isInherited(DeviceAddress device) {
        return inherited.contains(device);
    }

    void connecting(DeviceAddress device) {
        open.remove(device);
        connecting.putIfAbsent(device, loop.now());
        changed();
    }

    void linked(DeviceAddress device, boolean isOwn) {
        inherited.remove(device);
        none(device);
        if (isOwn) {
            open.add(device);
        }
    }

    /** The device has neither a link of ours nor a connect. */
    void none(DeviceAddress device) {
        open.remove(device);
        connecting.remove(device);
        changed();
    }

    public void renamed(DeviceAddress from, DeviceAddress to) {
        if (open.remove(from)) {
            open.add(to);
            changed();
        }
    }

    private void changed() {
        if (!saveDue) {
            saveDue = true;
            loop.after(connecting.size() > FEW_CONNECTS ? CROWDED_PAUSE : Duration.ZERO, this::save);
        }
    }

    private void save() {
        saveDue = false;
        if (run == null) {
            return;
        }
        Set<DeviceAddress> all = new HashSet<>(open);
        all.addAll(inherited);
        var record = new LinkRecord(run, Set.copyOf(all), Map.copyOf(connecting));
        if (saved == null ? !record.isEmpty() : !record.equals(saved)) {
            saved = record;
            storage.saveLinks(record);
        }
    }
}
