package io.gattway.cli.command.value;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.command.Progress;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Selector;
import java.time.Duration;
import tools.jackson.databind.JsonNode;

/** How far a chunked write is, by the gateway's {@code progress} events. */
final class WriteProgress {

    private final String segment;
    private final int total;
    private long sent;

    WriteProgress(AttributePath attribute, int total) {
        Selector written = requireNonNullElse(attribute.descriptor(), attribute.characteristic());
        this.segment = "/" + written.uuid() + ":";
        this.total = total;
    }

    /** Events do not say whose write they are about, so ours is told by its UUID and its length. */
    void take(JsonNode event) {
        String path = JsonTrees.text(event, "path");
        if (path.startsWith(segment, path.lastIndexOf('/'))
                && event.path("bytesTotal").asInt(-1) == total) {
            sent = event.path("bytesSent").asLong(0);
        }
    }

    String status(Duration elapsed) {
        return sent == 0
                ? Progress.timer("Writing", elapsed)
                : "Writing %s %d%%, %d of %d bytes, %ds"
                        .formatted(Progress.bar(sent, total), 100 * sent / total, sent, total, elapsed.toSeconds());
    }
}
