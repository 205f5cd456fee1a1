package io.gattway.cli.client;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.Update;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Follows a device's firmware update. It polls, as one answer makes up for all that was missed before it. */
public final class UpdatePoller {

    private static final Duration PAUSE = ofMillis(250);
    private static final Duration ANSWER_TIMEOUT = ofSeconds(10);

    private final ApiClient api;
    private final String device;
    private final Duration longestOutage;
    private final Consumer<String> notes;

    public UpdatePoller(ApiClient api, String device, Duration longestOutage, Consumer<String> notes) {
        this.api = api;
        this.device = device;
        this.longestOutage = longestOutage;
        this.notes = notes;
    }

    /** The device's last update, whoever has started it. */
    public Optional<Update> last() {
        try {
            return Optional.of(new Update(api.send(
                    ApiRequest.get("/devices/" + device + "/firmware/update").givingUpAfter(ANSWER_TIMEOUT))));
        } catch (Failure failure) {
            if (failure.is(ErrorCode.NOT_FOUND)) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    /** Gives the update as it has ended, done or failed. It throws only if the end cannot be learnt. */
    public Update awaitEnd(Update started, Consumer<Update> onProgress) {
        Update update = started;
        while (update.isRunning()) {
            onProgress.accept(update);
            LockSupport.parkNanos(PAUSE.toNanos());
            update = lastDespiteOutage().orElseThrow(() -> lost("The gateway no longer knows the update"));
            if (!update.id().equals(started.id())) {
                throw lost("Another update has followed this one");
            }
        }
        return update;
    }

    private Optional<Update> lastDespiteOutage() {
        long start = System.nanoTime();
        for (boolean first = true; ; first = false) {
            try {
                return last();
            } catch (Failure failure) {
                if (!failure.mayPass() || System.nanoTime() - start > longestOutage.toNanos()) {
                    throw failure.adding("The update may still be running. " + advice());
                }
                if (first) {
                    notes.accept("The gateway cannot say how far the update is. Asking again for up to %s."
                            .formatted(Text.of(longestOutage)));
                }
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private Failure lost(String cause) {
        return Failure.of(ExitCode.FAILED, "update-lost", cause + ", so its result is unknown. " + advice());
    }

    private String advice() {
        return "See 'gattway firmware %s'.".formatted(device);
    }
}
