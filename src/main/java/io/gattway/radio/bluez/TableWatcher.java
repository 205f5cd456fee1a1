package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Declaration;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkEvent;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a device's table may be believed.
 *
 * <p>{@code ServicesResolved} is not enough. BlueZ sets it after a failed discovery too, sometimes
 * before the objects, and leaves it set while a Service Changed removes and adds them one by one.
 */
final class TableWatcher {

    /** How long the objects must have been left alone. */
    private static final Duration QUIET = ofMillis(400);
    /** The same, for a table that we have not seen before and from which something may be missing. */
    private static final Duration WARY = ofSeconds(2);

    private final Loop loop;
    private final AttributeObjects objects = new AttributeObjects();
    private final Alarm alarm;

    private List<Declaration> lastSettled = List.of();
    private @Nullable Long lastChange;
    private boolean disturbed;

    TableWatcher(Loop loop) {
        this.loop = loop;
        this.alarm = new Alarm(loop);
    }

    AttributeObjects objects() {
        return objects;
    }

    void objectsChanged() {
        lastChange = loop.ticks();
    }

    /** Objects were removed, or bluetoothd died under a link. Holes in the table then count against it. */
    void disturbed() {
        disturbed = true;
    }

    /**
     * Reports the table once it has settled. Call it again after each change.
     *
     * @param listed the services that BlueZ says the device has
     */
    void await(List<BleUuid> listed, Consumer<LinkEvent.Discovered> onSettled) {
        alarm.cancel();
        if (!objects.isWellFormed()) {
            return;
        }
        List<Declaration> declarations = objects.declarations();
        boolean familiar = declarations.equals(lastSettled);
        boolean lacking = objects.lacksAnyOf(listed);
        boolean holes = objects.hasHoles();
        Duration quietLeft = lastChange == null ? Duration.ZERO : QUIET.minus(loop.since(lastChange));
        alarm.set(!familiar && (lacking || holes || disturbed) ? WARY : quietLeft, () -> {
            boolean doubtful = !familiar && (lacking || (holes && disturbed));
            lastSettled = declarations;
            disturbed = false;
            onSettled.accept(new LinkEvent.Discovered(declarations, doubtful));
        });
    }

    void cancel() {
        alarm.cancel();
    }
}
