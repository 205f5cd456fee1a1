package io.gattway.device;

import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** An adapter that the gateway owns, from the moment it appears until it goes. */
final class Adapter {

    private final Context context;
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
    Adapter(Context context, String name, DeviceAddress address, BooleanSupplier scanWanted, Runnable onChange) {
        this.context = context;
        this.name = name;
        this.address = address;
        this.onChange = onChange;
        LinkSettings settings = context.settings().links();
        this.links = new AdapterLinks(context.loop(), settings.maxPerAdapter(), onChange);
        this.gate = new ConnectGate(context.loop(), settings.connectTurn(), onChange);
        this.scan = new AdapterScan(context, this, scanWanted);
    }

    String name() {
        return name;
    }

    DeviceAddress address() {
        return address;
    }

    /** Whether a user's name or address for an adapter means this one. */
    boolean isCalled(String nameOrAddress) {
        return name.equalsIgnoreCase(nameOrAddress)
                || DeviceAddress.tryParse(nameOrAddress).equals(Optional.of(address));
    }

    boolean isUsable() {
        return present && powered;
    }

    boolean hasBeenOn() {
        return hasBeenOn;
    }

    AdapterLinks links() {
        return links;
    }

    ConnectGate gate() {
        return gate;
    }

    AdapterScan scan() {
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

    void announce() {
        context.events().publish(new Payload.AdapterChanged(name, address, present, isUsable(), scan.isRunning()));
    }

    AdapterView view() {
        return new AdapterView(
                name,
                address,
                isUsable(),
                scan.isRunning(),
                links.size(),
                scan.fault(),
                context.radio().isSimulated());
    }
}
