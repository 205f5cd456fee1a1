package io.gattway.calls;

import io.gattway.device.Channel;
import io.gattway.events.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** A call's result that is not simply one JSON value. */
public sealed interface Content {

    /**
     * One JSON array, made a few items at a time as the client takes them.
     *
     * @param hint tells a person why the list may be shorter than expected
     */
    record Pages(Flux<? extends List<?>> pages, @Nullable String hint) implements Content {
        public Pages(Flux<? extends List<?>> pages) {
            this(pages, null);
        }
    }

    /** A stream that is open. */
    record Events(Flux<Event> events) implements Content {}

    /** An L2CAP channel, which whoever takes it must close. */
    record Packets(Channel channel, boolean waitsForCentral) implements Content {}

    record Yaml(String text) implements Content {}

    /** The connection goes on as a JSON-RPC socket. */
    record RpcSocket() implements Content {}
}
