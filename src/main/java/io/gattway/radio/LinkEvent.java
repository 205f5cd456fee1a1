package io.gattway.radio;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DisconnectReason;
import java.util.List;

/** What happens on a link. */
public sealed interface LinkEvent {

    /**
     * The table: once after connecting, and again after each {@code Unsettled}.
     *
     * @param doubtful whether the stack shows signs of having missed part of it
     */
    record Discovered(List<Declaration> declarations, boolean doubtful) implements LinkEvent {}

    /** The table is in flux, and nothing may be numbered from it. Subscriptions may have ended. */
    record Unsettled() implements LinkEvent {}

    /** A notification or indication, and never the echo of a read. */
    record Notified(int handle, Bytes value) implements LinkEvent {}

    record Closed(DisconnectReason reason, LinkLoss loss) implements LinkEvent {
        public Closed(DisconnectReason reason) {
            this(reason, LinkLoss.UNTOLD);
        }
    }
}
