package io.gattway.device.adapter;

import io.gattway.device.AdapterView;
import io.gattway.device.LinkSettings;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.util.Optional;
import java.util.function.Function;

/** An adapter that the gateway owns, from the moment it appears until it goes. */
public final class Adapter implements AdapterScan.Host {

    private final EventHub events;
    private final boolean simulated;
    private final String name;
    private final DeviceAddress address;
    private final Runnable onChange;
    private final AdapterLinks links;
    private final ConnectGate gate;
    private final AdapterScan scan;

    private boolean present = true;
    private boolean powered;
    private boolean hasBeenOn;

    /** {@code onChange} is told when attempts to connect should look again. */
    Adapter(
            String name,
            DeviceAddress address,
            boolean simulated,
            Loop loop,
            EventHub events,
            LinkSettings settings,
            Function<AdapterScan.Host, AdapterScan> scans,
            Runnable onChange) {
        this.name = name;
        this.address = address;
        this.simulated = simulated;
        this.events = events;
        this.onChange = onChange;
        this.links = new AdapterLinks(loop, settings.maxPerAdapter(), onChange);
        this.gate = new ConnectGate(loop, settings.connectTurn(), onChange);
        this.scan = scans.apply(this);
    }

    @Override
    public String name() {
        return name;
    }

    public DeviceAddress address() {
        return address;
    }

    /** Whether a user's name or address for an adapter means this one. */
    public boolean isCalled(String nameOrAddress) {
        return name.equalsIgnoreCase(nameOrAddress)
                || DeviceAddress.tryParse(nameOrAddress).equals(Optional.of(address));
    }

    @Override
    public boolean isUnused() {
        return links.isUnused();
    }

    @Override
    public boolean isUsable() {
        return present && powered;
    }

    boolean hasBeenOn() {
        return hasBeenOn;
    }

    public AdapterLinks links() {
        return links;
    }

    public ConnectGate gate() {
        return gate;
    }

    public AdapterScan scan() {
        return scan;
    }

    void setPowered(boolean on) {
        powered = on;
        hasBeenOn |= on;
        changed();
    }

    void removed() {
        present = false;
        changed();
    }

    private void changed() {
        onChange.run();
        scan.adapterChanged();
        announce();
    }

    @Override
    public void announce() {
        events.publish(new Payload.AdapterChanged(name, address, present, isUsable(), scan.isRunning()));
    }

    public AdapterView view() {
        return new AdapterView(name, address, isUsable(), scan.isRunning(), links.size(), scan.fault(), simulated);
    }
}
