package io.gattway.device.link;

import io.gattway.device.ConnectionView;
import io.gattway.device.scan.Sighting;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.radio.Link;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Where a connection is in its life. */
sealed interface Phase {

    /** An open link. Unless it is our own, only a client may end it. */
    record Established(Link link, Sighting via, boolean isOwn, long since) {
        /** Whether it is ours, and no other program shows that it uses it too. */
        boolean isOursAlone() {
            return isOwn && !link.hasOtherSubscribers();
        }
    }

    LinkState state();

    default @Nullable DisconnectReason reason() {
        return null;
    }

    /** The reason is absent until there has been an attempt. */
    record Down(@Nullable DisconnectReason reason) implements Phase {
        @Override
        public LinkState state() {
            return LinkState.DISCONNECTED;
        }
    }

    /** The connector is at work. With a reason, a held device is away, and clients see its link as down. */
    record Connecting(@Nullable DisconnectReason reason) implements Phase {
        @Override
        public LinkState state() {
            return reason == null ? LinkState.CONNECTING : LinkState.DISCONNECTED;
        }
    }

    /** Something must come before the attempt: the fleet's lease, or the dropping of a cached table that looked partial. */
    record Preparing(Disposable call) implements Phase {
        @Override
        public LinkState state() {
            return LinkState.CONNECTING;
        }
    }

    /** The phases in which there is a link. */
    sealed interface Linked extends Phase {
        Established link();
    }

    /** Clients are not told of a link until it has a table: failed attempts flicker. */
    record Discovering(Established link) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.CONNECTING;
        }
    }

    record Ready(Established link, Session session) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.CONNECTED;
        }
    }

    /** The table is in flux, and calls wait for the new one. */
    record Unsettled(Established link) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.CONNECTED;
        }
    }

    /** Another program's link has no table to trust. Calls fail until it gets one, or ends. */
    record Unusable(Established link, GattException failure) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.DISCONNECTED;
        }

        @Override
        public DisconnectReason reason() {
            return DisconnectReason.DISCOVERY_FAILED;
        }
    }

    record Closing(Established link, DisconnectReason reason) implements Linked {
        @Override
        public LinkState state() {
            return LinkState.DISCONNECTING;
        }
    }

    default ConnectionView view(boolean held) {
        String adapter =
                this instanceof Linked linked ? linked.link().via().adapter().name() : null;
        Integer mtu = this instanceof Ready ready ? ready.session().link().mtu() : null;
        return new ConnectionView(state(), adapter, mtu, reason(), held);
    }
}
