package io.gattway.device;

import io.gattway.device.Step.Until;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Framing;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Collects the packets of one exchange's reply. */
final class Reply implements Feed.Tap {

    private final Context context;
    private final Feed feed;
    private final Until until;
    private final Framing framing = new Framing();
    private final Alarm silence;
    private final Sinks.One<Result.Value> result = Sinks.unsafe().one();

    Reply(Context context, Feed feed, Until until) {
        this.context = context;
        this.feed = feed;
        this.until = until;
        this.silence = new Alarm(context.loop());
        feed.tap(this);
    }

    Mono<Result.Value> whenComplete() {
        return result.asMono();
    }

    @Override
    public void packet(Bytes packet) {
        framing.add(packet);
        long limit = context.settings().streams().maxMessage().toBytes();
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
        } else {
            complete(framing.takeAll());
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
                feed.characteristic().path(), context.loop().now(), message, rest.isEmpty() ? null : rest));
    }

    void close() {
        silence.cancel();
        feed.untap(this);
    }
}
