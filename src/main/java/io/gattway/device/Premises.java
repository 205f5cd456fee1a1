package io.gattway.device;

import io.gattway.codec.Codec;
import io.gattway.codec.Subject;
import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterPool;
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

    private final Loop loop;
    private final Radio radio;
    private final EventHub events;
    private final Codec codec;
    private final Pool storedMemory;
    private final AdapterPool pool;

    Premises(Loop loop, Radio radio, EventHub events, Codec codec, Pool storedMemory, AdapterPool pool) {
        this.loop = loop;
        this.radio = radio;
        this.events = events;
        this.codec = codec;
        this.storedMemory = storedMemory;
        this.pool = pool;
    }

    public Loop loop() {
        return loop;
    }

    public Radio radio() {
        return radio;
    }

    public EventHub events() {
        return events;
    }

    /** For what the tenant stores. */
    public Pool storedMemory() {
        return storedMemory;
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
                .map(service -> AttributeView.of(service, nobody, codec))
                .toList();
    }

    public AdapterView adapter(String nameOrAddress) {
        return pool.require(nameOrAddress).view();
    }
}
