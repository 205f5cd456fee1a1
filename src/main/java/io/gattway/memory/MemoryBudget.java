package io.gattway.memory;

/** The process's pools. What is stored has its own, so that it can never keep out the call that would delete it. */
public record MemoryBudget(Pool calls, Pool stored) {

    public static MemoryBudget of(MemorySettings settings) {
        return new MemoryBudget(
                Pool.sharedByClients(
                        settings.calls().toBytes(),
                        "The memory for calls is used up. Try again, or raise gattway.memory.calls."),
                Pool.of(
                        settings.stored().toBytes(),
                        "The memory for settings and peripherals is used up. Delete some, or raise gattway.memory.stored."));
    }

    public static MemoryBudget unlimited() {
        return new MemoryBudget(Pool.unlimited(), Pool.unlimited());
    }
}
