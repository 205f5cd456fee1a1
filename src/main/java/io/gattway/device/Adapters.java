package io.gattway.device;

import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Mono;

/** Lists the adapters and switches them on and off. */
public final class Adapters {

    private final Loop loop;
    private final Radio radio;
    private final AdapterPool pool;

    Adapters(Loop loop, Radio radio, AdapterPool pool) {
        this.loop = loop;
        this.radio = radio;
        this.pool = pool;
    }

    public Mono<List<AdapterView>> list() {
        return loop.enter(() -> {
            if (pool.all().isEmpty()) {
                pool.requireUsable();
            }
            return Mono.just(pool.all().stream().map(Adapter::view).toList());
        });
    }

    public Mono<AdapterView> get(String nameOrAddress) {
        return loop.enter(() -> Mono.just(pool.require(nameOrAddress).view()));
    }

    public Mono<AdapterView> setPowered(String nameOrAddress, boolean powered) {
        return loop.enter(() -> {
            Adapter adapter = pool.require(nameOrAddress);
            // The pause lets the radio's news of the change be handled first.
            return radio.setPowered(adapter.name(), powered)
                    .then(loop.delay(Duration.ZERO))
                    .then(Mono.fromSupplier(adapter::view));
        });
    }
}
