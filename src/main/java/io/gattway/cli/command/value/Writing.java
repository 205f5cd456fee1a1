package io.gattway.cli.command.value;

import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.model.Failure;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Makes a request that writes, so that each failure says what became of the write. */
final class Writing {

    private Writing() {}

    /** A failure in the search for a name comes before the write, and so leaves no doubt. */
    static JsonNode to(ChosenDevice device, Function<String, JsonNode> write) {
        try {
            return device.request(id -> {
                try {
                    return write.apply(id);
                } catch (Failure failure) {
                    throw failure.ofWrite();
                }
            });
        } catch (Failure failure) {
            throw failure.orNotSent();
        }
    }
}
