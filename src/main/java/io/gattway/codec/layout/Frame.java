package io.gattway.codec.layout;

import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a device marks the messages that it spreads over several packets.
 *
 * @param starts empty if a frame may start with anything
 */
public record Frame(
        List<BytePattern> starts,
        Expression length,
        @Nullable Expression check) {

    public static final int MAX_LENGTH = 4096;

    /** What the bytes from some place on turn out to be. */
    sealed interface Verdict {
        record Whole(int length) implements Verdict {}

        record Unfinished() implements Verdict {}

        record NoFrame() implements Verdict {}

        record Damaged() implements Verdict {}
    }

    /** Whether a packet could be the first of a frame. */
    public boolean couldStart(Bytes packet) {
        return !packet.isEmpty() && !(judge(packet, 0) instanceof Verdict.NoFrame);
    }

    /** Why these bytes are not exactly one good frame. */
    public Optional<String> faultOf(Bytes bytes) {
        Verdict verdict = judge(bytes, 0);
        if (verdict instanceof Verdict.Whole whole && whole.length() == bytes.length()) {
            return Optional.empty();
        }
        return Optional.of(
                verdict instanceof Verdict.Damaged ? "The frame fails its check." : "This is not one whole frame.");
    }

    Verdict judge(Bytes bytes, int from) {
        List<BytePattern> fitting =
                starts.stream().filter(start -> start.fits(bytes, from)).toList();
        if (fitting.isEmpty() && !starts.isEmpty()) {
            return new Verdict.NoFrame();
        }
        int available = bytes.length() - from;
        try {
            int size = length.evaluateWhole(new PacketScope(bytes.slice(from, from + Math.min(available, MAX_LENGTH))));
            if (size <= 0 || size > MAX_LENGTH) {
                return new Verdict.NoFrame();
            }
            if (size > available) {
                return new Verdict.Unfinished();
            }
            Bytes frame = bytes.slice(from, from + size);
            boolean good = (starts.isEmpty() || fitting.stream().anyMatch(start -> start.starts(frame)))
                    && (check == null || check.holds(new PacketScope(frame)));
            return good ? new Verdict.Whole(size) : new Verdict.Damaged();
        } catch (Undefined e) {
            return e.reason() == Undefined.Reason.PAST_THE_END && available < MAX_LENGTH
                    ? new Verdict.Unfinished()
                    : new Verdict.NoFrame();
        } catch (GattException tooMuchWork) {
            return new Verdict.Damaged();
        }
    }
}
