package io.gattway;

import io.gattway.gatt.GattException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows a fault in the user's files or settings as its message, with no stack trace. */
final class StartupFailure extends AbstractFailureAnalyzer<GattException> {

    @Override
    protected FailureAnalysis analyze(Throwable root, GattException cause) {
        return new FailureAnalysis(cause.detail(), "Correct it, and start the gateway again.", cause);
    }
}
