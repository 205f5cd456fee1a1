package io.gattway.device;

import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** An adapter that the gateway owns, from the moment it appears until it goes. */
final class Adapter {

    private final Context context;
    private final String name;
    private final DeviceAddress address;
    private final Set<Connection> links = new LinkedHashSet<>();
    private final ConnectGate gate;
    private final AdapterScan scan;

    private boolean present = true;
    private boolean powered;
    private boolean hasBeenOn;

    Adapter(Context context, String name, DeviceAddress address, BooleanSupplier scanWanted) {
        this.context = context;
        this.name = name;
        this.address = address;
        this.gate = new ConnectGate(context.loop(), context.settings().links().connectTurn());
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

    Set<Connection> links() {
        return links;
    }

    boolean isFull() {
        int limit = context.settings().links().maxPerAdapter();
        return limit > 0 && links.size() >= limit;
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
        if (!isUsable()) {
            gate.failAll(ErrorCode.ADAPTER_UNAVAILABLE
                    .because("The adapter %s went off while connecting.".formatted(name))
                    .asTransient());
        }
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
