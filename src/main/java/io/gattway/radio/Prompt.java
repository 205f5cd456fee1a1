package io.gattway.radio;

import io.gattway.gatt.Passkey;
import io.gattway.gatt.PromptKind;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A question that the stack asks during pairing. Only the first answer counts. */
public final class Prompt {

    private final PromptKind kind;
    private final @Nullable Passkey shown;
    private final Consumer<@Nullable Passkey> onAccept;
    private final Runnable onRefuse;
    private final Sinks.Empty<Void> over = Sinks.unsafe().empty();
    private boolean open = true;

    /** {@code shown} is the passkey to compare or to type on the device. */
    public Prompt(PromptKind kind, @Nullable Passkey shown, Consumer<@Nullable Passkey> onAccept, Runnable onRefuse) {
        this.kind = kind;
        this.shown = shown;
        this.onAccept = onAccept;
        this.onRefuse = onRefuse;
    }

    public PromptKind kind() {
        return kind;
    }

    public @Nullable Passkey shown() {
        return shown;
    }

    /** Only {@code ENTER_PASSKEY} takes a passkey, and it must have one. */
    public void accept(@Nullable Passkey entered) {
        end(() -> onAccept.accept(entered));
    }

    public void refuse() {
        end(onRefuse);
    }

    /** The stack no longer wants an answer. */
    public void withdraw() {
        end(() -> {});
    }

    public Mono<Void> whenOver() {
        return over.asMono();
    }

    private void end(Runnable answer) {
        if (open) {
            open = false;
            answer.run();
            over.tryEmitEmpty();
        }
    }
}
