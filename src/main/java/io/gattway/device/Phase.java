package io.gattway.device;

import io.gattway.device.Dialler.Dialled;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.LinkState;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Where a connection is in its life. */
sealed interface Phase {

    LinkState state();

    /** The reason is absent until there has been an attempt. */
    record Down(@Nullable DisconnectReason reason) implements Phase {
        @Override
        public LinkState state() {
            return LinkState.DISCONNECTED;
        }
    }

    /** Finding the device, waiting for the adapter or for a retry, or connecting. */
    record Dialling(Disposable attempt) implements Phase {
        @Override
        public LinkState state() {
            return LinkState.CONNECTING;
        }
    }

    /** The phases in which there is a link. */
    sealed interface Linked extends Phase {
        Dialled dialled();
    }

    /** Clients are not told of a link until it has a table: failed attempts flicker. */
    record Discovering(Dialled dialled) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.CONNECTING;
        }
    }

    record Ready(Dialled dialled, Session session) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.CONNECTED;
        }
    }

    /** The table is in flux, and calls wait for the new one. */
    record Unsettled(Dialled dialled) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.CONNECTED;
        }
    }

    record Closing(Dialled dialled, DisconnectReason reason) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.DISCONNECTING;
        }
    }

    default ConnectionView view(boolean held) {
        String adapter =
                this instanceof Linked linked ? linked.dialled().via().adapter().name() : null;
        Integer mtu = this instanceof Ready ready ? ready.session().link().mtu() : null;
        DisconnectReason reason = null;
        if (this instanceof Down down) {
            reason = down.reason();
        } else if (this instanceof Closing closing) {
            reason = closing.reason();
        }
        return new ConnectionView(state(), adapter, mtu, reason, held);
    }
}
