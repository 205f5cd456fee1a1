package io.gattway.codec.layout;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Joins the packets of one characteristic into frames. After damage it finds the start of the next good one. */
public final class FrameJoiner {

    /** After such a pause, the rest of a frame is not coming. Waiting on would hold up the frames behind it. */
    public static final Duration MAX_PAUSE = ofSeconds(5);

    /** Each false start costs a checksum, so a packet that is full of them is given up. */
    private static final int MAX_DAMAGED_PER_PACKET = 32;

    /** What some bytes have turned out to be. */
    public sealed interface Piece {

        int length();

        record Whole(Bytes frame) implements Piece {
            @Override
            public int length() {
                return frame.length();
            }
        }

        /** Bytes that were part of no good frame. They are {@code damaged} if they looked like one, and failed its check. */
        record Lost(int length, boolean damaged) implements Piece {}
    }

    private record Cut(List<Piece> pieces, Bytes rest) {}

    private final Frame frame;
    private Bytes pending = Bytes.EMPTY;

    /** Where in the pending bytes a packet began. */
    private BitSet packetStarts = new BitSet();

    public FrameJoiner(Frame frame) {
        this.frame = frame;
    }

    public Frame frame() {
        return frame;
    }

    /** Whether it holds the start of a frame that is still to be completed. */
    public boolean isWaiting() {
        return !pending.isEmpty();
    }

    public List<Piece> add(Bytes packet) {
        Bytes bytes = pending.concat(packet);
        packetStarts.set(pending.length());
        Cut cut = cut(bytes, true);
        pending = cut.rest();
        packetStarts = packetStarts.get(bytes.length() - pending.length(), bytes.length());
        return cut.pieces();
    }

    /**
     * What the bytes that it holds come to if no more follow. A false start may have held up good frames behind it. So
     * that the inside of a frame is not taken for one, they must pass a check, and begin a packet or follow each other.
     */
    public List<Piece> remainder() {
        return cut(pending, false).pieces();
    }

    private Cut cut(Bytes bytes, boolean moreMayFollow) {
        List<Piece> pieces = new ArrayList<>();
        int lost = 0;
        int damaged = 0;
        int at = 0;
        while (at < bytes.length()) {
            boolean mayStart = moreMayFollow || (frame.check() != null && (lost == 0 || packetStarts.get(at)));
            Frame.Verdict verdict = mayStart ? frame.judge(bytes, at) : new Frame.Verdict.NoFrame();
            if (moreMayFollow && verdict instanceof Frame.Verdict.Unfinished) {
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
        return new Cut(pieces, bytes.from(at));
    }

    private static void addLost(List<Piece> pieces, int length, boolean damaged) {
        if (length > 0) {
            pieces.add(new Piece.Lost(length, damaged));
        }
    }
}
