package io.gattway.device.pairing;

import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Passkey;
import io.gattway.radio.Link;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.Prompt;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Pairs, with the device to itself meanwhile. */
public final class PairOperation implements Operation {

    private final BooleanSupplier isPaired;
    private final Runnable onFailure;
    private final @Nullable Passkey passkey;
    private @Nullable Prompt unanswered;

    public PairOperation(@Nullable Passkey passkey, BooleanSupplier isPaired, Runnable onFailure) {
        this.isPaired = isPaired;
        this.onFailure = onFailure;
        this.passkey = passkey;
    }

    @Override
    public OperationKind kind() {
        return OperationKind.PAIR;
    }

    /** The lack of a bond may be why the setup fails. */
    @Override
    public boolean needsSetup() {
        return false;
    }

    @Nullable
    Passkey passkey() {
        return passkey;
    }

    void prompted(Prompt prompt) {
        unanswered = prompt;
        prompt.whenOver().doOnTerminate(() -> unanswered = null).subscribe();
    }

    @Override
    public Mono<Result> prepare(Turn turn) {
        // BlueZ fails a second pairing, so one that waited behind the first has nothing to do.
        if (isPaired.getAsBoolean()) {
            return Mono.empty();
        }
        Mono<Void> refuseWhenOverdue = turn.overdueBy(Duration.ZERO)
                .doOnSuccess(overdue -> Optional.ofNullable(unanswered).ifPresent(Prompt::refuse));
        return Mono.firstWithSignal(turn.send(Link::pair), refuseWhenOverdue.then(Mono.never()))
                .doOnError(failure -> onFailure.run())
                .then(Mono.empty());
    }

    @Override
    public GattException explain(GattException failure) {
        return failure.code() == ErrorCode.PAIRING_REQUIRED
                ? LinkFailures.pairingFailed("its prompt was refused")
                : explainTimeout(failure);
    }

    private GattException explainTimeout(GattException failure) {
        return failure.code() == ErrorCode.TIMEOUT && unanswered != null
                ? ErrorCode.PAIRING_FAILED.because(
                        "Nobody answered the prompt in time. While this call waits, answer it at /api/v1/pairing-requests.")
                : failure.withoutOutcome();
    }
}
