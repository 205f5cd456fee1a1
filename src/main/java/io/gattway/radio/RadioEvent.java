package io.gattway.radio;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import org.jspecify.annotations.Nullable;

/** News from the stack. An adapter is announced before its peers, and takes them along when it goes. */
public sealed interface RadioEvent {

    /**
     * The stack answers, and all that it knows has been announced.
     *
     * @param run tells this run of the stack from all others, on this boot or another, if that can be done
     */
    record StackUp(@Nullable String run) implements RadioEvent {
        public StackUp() {
            this(null);
        }
    }

    /** The stack is out of reach. The problem says why, and what to do. */
    record StackDown(String problem) implements RadioEvent {}

    record AdapterChanged(String name, DeviceAddress address, boolean powered) implements RadioEvent {}

    record AdapterRemoved(String name) implements RadioEvent {}

    /**
     * The adapter knows the peer.
     *
     * @param linked whether someone has a working GATT link to it
     * @param connected whether someone has any link to it, be it new, ending or over Classic
     * @param privateAddress whether its address is of a kind that is changed every few minutes
     */
    record PeerChanged(
            Peer peer, @Nullable String name, boolean paired, boolean linked, boolean connected, boolean privateAddress)
            implements RadioEvent {
        public PeerChanged(Peer peer, @Nullable String name, boolean paired, boolean linked, boolean connected) {
            this(peer, name, paired, linked, connected, false);
        }

        public PeerChanged(Peer peer, @Nullable String name, boolean paired, boolean linked) {
            this(peer, name, paired, linked, linked);
        }
    }

    /** Pairing has revealed the peer's lasting address. Its link goes on, and discovers its table again. */
    record IdentityResolved(Peer peer, DeviceAddress identity) implements RadioEvent {}

    /** A pairing, whoever started it, waits for an answer. */
    record Prompted(Peer peer, Prompt prompt) implements RadioEvent {}

    record PeerRemoved(Peer peer) implements RadioEvent {}

    /** An advertising report. Its data maps hold only what has just been received. */
    record Heard(Peer peer, Advertisement report) implements RadioEvent {}
}
