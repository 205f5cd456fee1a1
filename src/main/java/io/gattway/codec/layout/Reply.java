package io.gattway.codec.layout;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.Selector;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the reply to a command is known.
 *
 * @param frame absent if the command's own profile gives none
 * @param starts what tells it from the device's other messages. Empty if the first of them will do.
 * @param timeout absent if only the call's deadline ends the wait
 */
public record Reply(
        Selector from,
        @Nullable Frame frame,
        List<BytePattern> starts,
        @Nullable Duration timeout) {

    public boolean accepts(Bytes message) {
        return starts.isEmpty() || starts.stream().anyMatch(start -> start.starts(message));
    }
}
