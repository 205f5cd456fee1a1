package io.gattway.device.operation;

import static java.time.Duration.ofSeconds;

import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.FrameJoiner;
import io.gattway.device.Result;
import io.gattway.device.Step.Until;
import io.gattway.device.subscription.Subscription;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Framing;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Collects the packets of one exchange's reply. */
final class ReplyCollector implements Subscription.Tap {

    /** What has failed a frame's check may have been noise before the real one, which gets so long to begin. */
    private static final Duration AFTER_DAMAGE = ofSeconds(1);

    private final Loop loop;
    private final long limit;
    private final Subscription subscription;
    private final Until until;
    private final Framing framing = new Framing();
    private final Alarm silence;
    private final Sinks.One<Result.Value> result = Sinks.unsafe().one();

    private final @Nullable FrameJoiner frames;
    private int passed;
    private boolean sawDamage;

    /** {@code frame} is given if one is to end the reply. */
    ReplyCollector(Loop loop, Subscription subscription, Until until, @Nullable Frame frame, long limit) {
        this.frames = frame == null ? null : new FrameJoiner(frame);
        this.loop = loop;
        this.limit = limit;
        this.subscription = subscription;
        this.until = until;
        this.silence = new Alarm(loop);
        subscription.tap(this);
    }

    Mono<Result.Value> whenComplete() {
        return result.asMono();
    }

    @Override
    public void packet(Bytes packet) {
        framing.add(packet);

        if (framing.pendingLength() > limit) {
            interrupted(ErrorCode.VALUE_TOO_LONG.because(
                    "The reply passed %d bytes without ending. Check until, or raise gattway.streams.max-message."
                            .formatted(limit)));
        } else if (until instanceof Until.Delimiter ending) {
            framing.takeThrough(ending.delimiter()).ifPresent(this::complete);
        } else if (until instanceof Until.Length ending) {
            framing.take(ending.length()).ifPresent(this::complete);
        } else if (until instanceof Until.Quiet ending) {
            silence.set(ending.silence(), () -> complete(framing.takeAll()));
        } else if (frames != null && !isLonePacket(frames.frame(), packet)) {
            join(frames, packet);
        } else if (isWanted(packet)) {
            framing.takeAll();
            complete(packet);
        }
    }

    private boolean isWanted(Bytes message) {
        return !(until instanceof Until.Described described)
                || described.reply().accepts(message);
    }

    private boolean isLonePacket(Frame frame, Bytes packet) {
        return until instanceof Until.FrameOrPacket
                && framing.pendingLength() == packet.length()
                && !frame.couldStart(packet);
    }

    private void join(FrameJoiner joiner, Bytes packet) {
        List<FrameJoiner.Piece> pieces = joiner.add(packet);
        if (completeWithOneOf(pieces)) {
            return;
        }
        passed += pieces.stream().mapToInt(FrameJoiner.Piece::length).sum();
        sawDamage |= pieces.stream().anyMatch(piece -> piece instanceof FrameJoiner.Piece.Lost lost && lost.damaged());
        silence.set(joiner.isWaiting() ? FrameJoiner.MAX_PAUSE : AFTER_DAMAGE, () -> {
            if (!completeWithOneOf(joiner.remainder()) && sawDamage) {
                complete(framing.takeAll());
            }
        });
    }

    private boolean completeWithOneOf(List<FrameJoiner.Piece> pieces) {
        int end = passed;
        for (FrameJoiner.Piece piece : pieces) {
            end += piece.length();
            if (piece instanceof FrameJoiner.Piece.Whole whole && isWanted(whole.frame())) {
                framing.take(end);
                complete(whole.frame());
                return true;
            }
        }
        return false;
    }

    @Override
    public void interrupted(GattException failure) {
        close();
        result.tryEmitError(failure);
    }

    private void complete(Bytes message) {
        close();
        Bytes rest = framing.takeAll();
        result.tryEmitValue(new Result.Value(
                subscription.characteristic().path(), loop.now(), message, rest.isEmpty() ? null : rest));
    }

    void close() {
        silence.cancel();
        subscription.untap(this);
    }
}
