package io.gattway.ops;

import io.gattway.memory.MemoryBudget;
import io.gattway.memory.Pool;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.stereotype.Component;

/** Shows how much of the memory budget is in use. */
@Component
final class MemoryMeters {

    MemoryMeters(MeterRegistry registry, MemoryBudget budget) {
        register(registry, "calls", budget.calls());
        register(registry, "stored", budget.stored());
    }

    private static void register(MeterRegistry registry, String name, Pool pool) {
        Gauge.builder("gattway.memory.used", pool, Pool::used)
                .description("The part of a memory pool that is claimed")
                .baseUnit("bytes")
                .tag("pool", name)
                .register(registry);
        Gauge.builder("gattway.memory.limit", pool, Pool::limit)
                .description("The size of a memory pool")
                .baseUnit("bytes")
                .tag("pool", name)
                .register(registry);
        FunctionCounter.builder("gattway.memory.refusals", pool, Pool::refusals)
                .description("Calls that got limit-reached as a memory pool had no room")
                .tag("pool", name)
                .register(registry);
    }
}
