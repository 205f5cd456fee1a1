package io.gattway.device.scan;

import io.gattway.device.adapter.Adapter;
import io.gattway.loop.Loop;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each adapter knows of one device, and which of them may connect to it. */
public final class Sightings {

    private final Loop loop;
    /** Seldom more than one, and there are thousands of devices: a map would be most of their weight. */
    private final List<Sighting> sightings = new ArrayList<>(1);

    private @Nullable String pin;

    public Sightings(Loop loop) {
        this.loop = loop;
    }

    public Stream<Sighting> all() {
        return sightings.stream();
    }

    /** Those of adapters that are on and that the pin allows. */
    public Stream<Sighting> eligible() {
        return all().filter(sighting -> sighting.adapter().isUsable() && allows(sighting.adapter()));
    }

    public boolean allows(Adapter adapter) {
        return pin == null || adapter.isCalled(pin);
    }

    /** The name or address of the only adapter to use, if there is one. */
    public @Nullable String pin() {
        return pin;
    }

    public void pinTo(@Nullable String adapter) {
        pin = adapter;
    }

    public boolean isEmpty() {
        return sightings.isEmpty();
    }

    public boolean has(Adapter adapter) {
        return find(adapter) != null;
    }

    public boolean isPaired() {
        return all().anyMatch(Sighting::isPaired);
    }

    /** Whether the stack has a link of any kind, on any adapter. */
    public boolean isConnected() {
        return all().anyMatch(Sighting::isConnected);
    }

    public Sighting by(Adapter adapter) {
        Sighting sighting = find(adapter);
        if (sighting == null) {
            sighting = new Sighting(loop, adapter);
            sightings.add(sighting);
        }
        return sighting;
    }

    public void remove(Adapter adapter) {
        Sighting sighting = find(adapter);
        if (sighting != null) {
            sightings.remove(sighting);
            sighting.removed();
        }
    }

    private @Nullable Sighting find(Adapter adapter) {
        for (Sighting sighting : sightings) {
            if (sighting.adapter().equals(adapter)) {
                return sighting;
            }
        }
        return null;
    }
}
