package io.gattway.gatt;

import java.util.Optional;

/** Collects packets until a delimiter or a length completes a message. */
public final class Framing {

    private Bytes pending = Bytes.EMPTY;
    private int searched;

    public void add(Bytes packet) {
        pending = pending.concat(packet);
    }

    public int pendingLength() {
        return pending.length();
    }

    /** Takes the next message, with the delimiter that ends it. */
    public Optional<Bytes> takeThrough(Bytes delimiter) {
        int at = pending.indexOf(delimiter, searched - delimiter.length() + 1);
        searched = pending.length();
        return at < 0 ? Optional.empty() : take(at + delimiter.length());
    }

    public Optional<Bytes> take(int length) {
        if (pending.length() < length) {
            return Optional.empty();
        }
        Bytes message = pending.slice(0, length);
        pending = pending.from(length);
        searched = 0;
        return Optional.of(message);
    }

    public Bytes takeAll() {
        return take(pending.length()).orElseThrow();
    }
}
