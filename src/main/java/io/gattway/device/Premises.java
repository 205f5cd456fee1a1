package io.gattway.device;

import io.gattway.codec.Subject;
import io.gattway.events.EventHub;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.memory.Pool;
import io.gattway.radio.Radio;
import java.util.List;

/** What a {@link Tenant} may use of the gateway. Use it on the loop. */
public final class Premises {

    private final Context context;
    private final AdapterPool pool;

    Premises(Context context, AdapterPool pool) {
        this.context = context;
        this.pool = pool;
    }

    public Loop loop() {
        return context.loop();
    }

    public Radio radio() {
        return context.radio();
    }

    public EventHub events() {
        return context.events();
    }

    /** For what the tenant stores. */
    public Pool storedMemory() {
        return context.memory().stored();
    }

    /** Do this before the gateway starts. */
    public void moveIn(Tenant tenant) {
        pool.setTenant(tenant);
    }

    /** Whether the stack has said how it is, after which there is a true answer about adapters. */
    public boolean hasSettled() {
        return pool.hasHeardFromStack();
    }

    /** The adapters that are on. Fails, with the remedy, if there is none. */
    public List<AdapterView> usableAdapters() {
        pool.requireUsable();
        return pool.usable().stream().map(Adapter::view).toList();
    }

    /** The services of a table that is no device's, with their names. */
    public List<AttributeView> describe(AttributeTable table) {
        var nobody = new Subject(new DeviceAddress(0), null, Advertisement.EMPTY, table);
        return table.services().stream()
                .map(service -> AttributeView.of(service, nobody, context.codec()))
                .toList();
    }

    public AdapterView adapter(String nameOrAddress) {
        return pool.require(nameOrAddress).view();
    }
}
