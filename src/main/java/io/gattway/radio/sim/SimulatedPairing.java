package io.gattway.radio.sim;

import static java.time.Duration.ofSeconds;

import io.gattway.devicefile.PairingSpec;
import io.gattway.gatt.PromptKind;
import io.gattway.loop.Loop;
import io.gattway.radio.Prompt;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** One pairing between a simulated adapter and device. */
final class SimulatedPairing {

    /** How long the device's user takes to type a passkey that the gateway shows. */
    private static final Duration TYPING = ofSeconds(2);

    private SimulatedPairing() {}

    /** Emits whether it succeeded. */
    static Mono<Boolean> run(Loop loop, SimulatedAdapter adapter, SimulatedDevice device) {
        PairingSpec spec = device.file().pairing();
        return Mono.<Boolean>create(result -> {
                    boolean isDisplay = spec.prompt() == PromptKind.DISPLAY_PASSKEY;
                    boolean isShown = isDisplay || spec.prompt() == PromptKind.CONFIRM_PASSKEY;
                    var prompt = new Prompt(
                            spec.prompt(),
                            isShown ? spec.passkey() : null,
                            entered -> {
                                if (!isDisplay) {
                                    result.success(spec.prompt() != PromptKind.ENTER_PASSKEY
                                            || spec.passkey().equals(entered));
                                }
                            },
                            () -> result.success(false));
                    Disposable typing =
                            isDisplay ? loop.after(TYPING, () -> result.success(true)) : Disposables.single();
                    result.onDispose(Disposables.composite(typing, prompt::withdraw));
                    adapter.ask(device, prompt);
                })
                .delayUntil(agreed -> loop.delay(device.file().latency()))
                .doOnNext(agreed -> {
                    if (agreed) {
                        adapter.bond(device);
                    }
                });
    }
}
