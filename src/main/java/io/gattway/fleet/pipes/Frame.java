package io.gattway.fleet.pipes;

/**
 * The header of each message that carries a pipe through NATS. One with nothing after it shows that its sender lives.
 *
 * @param sent how many frames with data the sender has sent, with this one
 * @param received how many it has received
 * @param clock its {@code Loop.ticks}
 */
record Frame(long pipe, String from, Kind kind, long sent, long received, long clock) {

    enum Kind {
        OPEN,
        DATA,
        CLOSE
    }
}
