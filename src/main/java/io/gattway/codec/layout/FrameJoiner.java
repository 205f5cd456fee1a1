package io.gattway.codec.layout;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Joins the packets of one characteristic into frames. After damage it finds the start of the next good one. */
public final class FrameJoiner {

    /** After such a pause, the rest of a frame is not coming. Waiting on would hold up the frames behind it. */
    private static final Duration MAX_PAUSE = ofSeconds(5);

    /** Each false start costs a checksum, so a packet that is full of them is given up. */
    private static final int MAX_DAMAGED_PER_PACKET = 32;

    /** What a packet completes. */
    public sealed interface Piece {
        record Whole(Bytes frame) implements Piece {}

        /** Bytes that were part of no good frame. They are {@code damaged} if they looked like one, and failed its check. */
        record Lost(int length, boolean damaged) implements Piece {}
    }

    private final Frame frame;
    private Bytes pending = Bytes.EMPTY;
    private long lastPacket;

    public FrameJoiner(Frame frame) {
        this.frame = frame;
    }

    public Frame frame() {
        return frame;
    }

    /** The start of a frame that is still to be completed. */
    public Bytes pending() {
        return pending;
    }

    /** {@code ticks} is when it came, in nanoseconds. */
    public List<Piece> add(Bytes packet, long ticks) {
        int lost = ticks - lastPacket > MAX_PAUSE.toNanos() ? pending.length() : 0;
        Bytes bytes = pending.from(lost).concat(packet);
        lastPacket = ticks;

        List<Piece> pieces = new ArrayList<>();
        int damaged = 0;
        int at = 0;
        while (at < bytes.length()) {
            Frame.Verdict verdict = frame.judge(bytes, at);
            if (verdict instanceof Frame.Verdict.Unfinished) {
                break;
            }
            if (verdict instanceof Frame.Verdict.Whole whole) {
                addLost(pieces, lost, damaged > 0);
                pieces.add(new Piece.Whole(bytes.slice(at, at + whole.length())));
                at += whole.length();
                lost = 0;
            } else {
                damaged += verdict instanceof Frame.Verdict.Damaged ? 1 : 0;
                int skipped = damaged > MAX_DAMAGED_PER_PACKET ? bytes.length() - at : 1;
                at += skipped;
                lost += skipped;
            }
        }
        addLost(pieces, lost, damaged > 0);
        pending = bytes.from(at);
        return pieces;
    }

    private static void addLost(List<Piece> pieces, int length, boolean damaged) {
        if (length > 0) {
            pieces.add(new Piece.Lost(length, damaged));
        }
    }
}
