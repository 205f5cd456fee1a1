package io.gattway.device;

import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.control.Controllers;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Lists the adapters and switches them on and off. */
public final class Adapters {

    private final Loop loop;
    private final Radio radio;
    private final AdapterPool pool;
    private final Controllers controllers;

    Adapters(Loop loop, Radio radio, AdapterPool pool, Controllers controllers) {
        this.controllers = controllers;
        this.loop = loop;
        this.radio = radio;
        this.pool = pool;
    }

    public Mono<List<AdapterView>> list() {
        return loop.enter(() -> {
            if (pool.all().isEmpty()) {
                pool.requireUsable();
            }
            return Flux.fromIterable(List.copyOf(pool.all()))
                    .flatMapSequential(this::viewOf)
                    .collectList();
        });
    }

    public Mono<AdapterView> get(String nameOrAddress) {
        return loop.enter(() -> viewOf(pool.require(nameOrAddress)));
    }

    public Mono<AdapterView> setPowered(String nameOrAddress, boolean powered) {
        return loop.enter(() -> {
            Adapter adapter = pool.require(nameOrAddress);
            // The pause lets the radio's news of the change be handled first.
            return radio.setPowered(adapter.name(), powered)
                    .then(loop.delay(Duration.ZERO))
                    .then(Mono.defer(() -> viewOf(adapter)));
        });
    }

    private Mono<AdapterView> viewOf(Adapter adapter) {
        return controllers
                .remediesOf(adapter.name())
                .onErrorComplete(GattException.class)
                .map(remedies -> adapter.view().lacking(remedies))
                .switchIfEmpty(Mono.fromSupplier(adapter::view));
    }
}
