package io.gattway.device;

import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.pairing.PairingPrompts;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.device.scan.Sighting;
import io.gattway.gatt.Passkey;
import io.gattway.loop.Loop;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Pairs and unpairs devices, and takes the answers to prompts. */
public final class Pairing {

    private final Loop loop;

    private final AdapterPool adapters;
    private final DeviceRegistry registry;
    private final PairingPrompts prompts;

    Pairing(Loop loop, AdapterPool adapters, DeviceRegistry registry, PairingPrompts prompts) {
        this.loop = loop;
        this.adapters = adapters;
        this.registry = registry;
        this.prompts = prompts;
    }

    /** Harmless if the device is paired. A passkey answers the prompt that would ask for one, or compare one. */
    public Mono<DeviceView> pair(String name, @Nullable Passkey passkey, CallOptions options) {
        return loop.enter(() -> {
            Device device = registry.named(name);
            device.client().connection().requireSoundBond();
            boolean done = device.sightings().eligible().anyMatch(Sighting::isPaired);
            return (done ? Mono.empty() : device.client().pair(passkey, options)).then(Mono.fromSupplier(device::view));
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
