package io.gattway.cli.command.firmware;

import io.gattway.cli.command.Progress;
import io.gattway.cli.model.Update;
import io.gattway.cli.terminal.Terminal;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;

/** How far an update is: a bar on a terminal, and otherwise a line for each state and each quarter of the upload. */
final class UpdateProgress {

    private static final int PERCENT_PER_LINE = 25;

    private final Terminal terminal;
    private final String device;
    private final boolean writesLines;
    private final LongSupplier nanoTime;
    private String state = "";
    private long step;
    /** When the state was first seen, and what had been sent by then. A resumed upload does not start at 0. */
    private long since;

    private long sentBefore;

    UpdateProgress(Terminal terminal, String device, boolean writesLines, LongSupplier nanoTime) {
        this.terminal = terminal;
        this.device = device;
        this.writesLines = writesLines;
        this.nanoTime = nanoTime;
    }

    void show(Update update) {
        boolean newState = !update.state().equals(state);
        if (newState || update.bytesSent() < sentBefore) {
            state = update.state();
            since = nanoTime.getAsLong();
            sentBefore = update.bytesSent();
        }
        long reached = update.percent() / PERCENT_PER_LINE;
        if (terminal.showsStatus()) {
            terminal.status(bar(update));
        } else if (writesLines && (newState || reached != step)) {
            String amount = ", %d%% of %d bytes".formatted(update.percent(), update.bytesTotal());
            terminal.note(device + ": " + state + (update.isUploading() ? amount : ""));
        }
        step = reached;
    }

    /** It leaves out the device, as a line that wraps cannot be overwritten. */
    private String bar(Update update) {
        Duration elapsed = Duration.ofNanos(nanoTime.getAsLong() - since);
        String bar = "%s %s %d%%, %d of %d bytes"
                .formatted(
                        state,
                        Progress.bar(update.bytesSent(), update.bytesTotal()),
                        update.percent(),
                        update.bytesSent(),
                        update.bytesTotal());
        if (!update.isUploading()) {
            return bar + ", " + elapsed.toSeconds() + "s";
        }
        double bytesPerMilli = (double) (update.bytesSent() - sentBefore) / Math.max(1, elapsed.toMillis());
        return elapsed.toMillis() == 0 ? bar : bar + String.format(Locale.ROOT, ", %.1f kB/s", bytesPerMilli);
    }
}
