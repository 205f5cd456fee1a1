package io.gattway.device;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.Passkey;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Pairs and unpairs devices, and takes the answers to prompts. */
public final class Pairing {

    private final Loop loop;
    private final Radio radio;
    private final AdapterPool adapters;
    private final DeviceRegistry registry;
    private final PromptDesk prompts;

    Pairing(Context context, AdapterPool adapters, DeviceRegistry registry, PromptDesk prompts) {
        this.loop = context.loop();
        this.radio = context.radio();
        this.adapters = adapters;
        this.registry = registry;
        this.prompts = prompts;
    }

    /** Harmless if the device is paired. A passkey answers the prompt that would ask for one, or compare one. */
    public Mono<DeviceView> pair(String name, @Nullable Passkey passkey, CallOptions options) {
        return loop.enter(() -> {
            Device device = registry.named(name);
            if (device.connection().view().reason() == DisconnectReason.STALE_BOND
                    && device.contact().bond().isSuspect()) {
                throw BondWatch.staleBond(device.address());
            }
            boolean done = device.sightings().eligible().anyMatch(Sighting::isPaired);
            Mono<Result> pairing = Mono.using(
                    () -> radio.expectPairing(device.address()),
                    expected -> device.queue().submit(new PairOperation(device, passkey), options),
                    Disposable::dispose);
            return (done ? Mono.empty() : pairing).then(Mono.fromSupplier(device::view));
        });
    }

    /** Erases the bond, which ends the link. Harmless if there is none. */
    public Mono<Void> unpair(String name) {
        return loop.enter(() -> {
            Device device = registry.known(name);
            adapters.requireStack();
            return device.sightings().isPaired() ? device.eraseFromStack() : Mono.empty();
        });
    }

    public List<PairingRequest> requests() {
        return loop.call(prompts::requests);
    }

    public Mono<Void> answer(String id, boolean accept, @Nullable Passkey passkey) {
        return loop.enter(() -> Mono.fromRunnable(() -> prompts.answer(id, accept, passkey)));
    }
}
