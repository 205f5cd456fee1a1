package io.gattway.device;

import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Mono;

/** Lists the adapters and switches them on and off. */
public final class Adapters {

    private final Context context;
    private final AdapterPool pool;

    Adapters(Context context, AdapterPool pool) {
        this.context = context;
        this.pool = pool;
    }

    public Mono<List<AdapterView>> list() {
        return context.loop().enter(() -> {
            if (pool.all().isEmpty()) {
                pool.requireUsable();
            }
            return Mono.just(pool.all().stream().map(Adapter::view).toList());
        });
    }

    public Mono<AdapterView> get(String nameOrAddress) {
        return context.loop().enter(() -> Mono.just(pool.require(nameOrAddress).view()));
    }

    public Mono<AdapterView> setPowered(String nameOrAddress, boolean powered) {
        return context.loop().enter(() -> {
            Adapter adapter = pool.require(nameOrAddress);
            // The pause lets the radio's news of the change be handled first.
            return context.radio()
                    .setPowered(adapter.name(), powered)
                    .then(context.loop().delay(Duration.ZERO))
                    .then(Mono.fromSupplier(adapter::view));
        });
    }
}
