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
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Collects the packets of one exchange's reply. */
final class ReplyCollector implements Subscription.Tap {

    /** What looked like a frame and failed its check may have been noise before the real one, which gets so long to come. */
    private static final Duration AFTER_DAMAGE = ofSeconds(1);

    private final Loop loop;
    private final long limit;
    private final Subscription subscription;
    private final Until until;
    private final Framing framing = new Framing();
    private final Alarm silence;
    private final Sinks.One<Result.Value> result = Sinks.unsafe().one();

    private final @Nullable FrameJoiner frames;
    private int skipped;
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
        } else {
            complete(framing.takeAll());
        }
    }

    private boolean isLonePacket(Frame frame, Bytes packet) {
        return until instanceof Until.FrameOrPacket
                && framing.pendingLength() == packet.length()
                && !frame.couldStart(packet);
    }

    private void join(FrameJoiner joiner, Bytes packet) {
        for (FrameJoiner.Piece piece : joiner.add(packet, loop.ticks())) {
            if (piece instanceof FrameJoiner.Piece.Whole whole) {
                framing.take(skipped + whole.frame().length());
                complete(whole.frame());
                return;
            }
            var lost = (FrameJoiner.Piece.Lost) piece;
            skipped += lost.length();
            sawDamage |= lost.damaged();
        }
        if (sawDamage) {
            silence.set(AFTER_DAMAGE, () -> complete(framing.takeAll()));
        }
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
