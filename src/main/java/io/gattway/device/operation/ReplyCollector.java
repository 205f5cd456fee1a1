package io.gattway.device.operation;

import io.gattway.device.Result;
import io.gattway.device.Step.Until;
import io.gattway.device.subscription.Subscription;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Framing;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Collects the packets of one exchange's reply. */
final class ReplyCollector implements Subscription.Tap {

    private final Loop loop;
    private final long limit;
    private final Subscription subscription;
    private final Until until;
    private final Framing framing = new Framing();
    private final Alarm silence;
    private final Sinks.One<Result.Value> result = Sinks.unsafe().one();

    ReplyCollector(Loop loop, Subscription subscription, Until until, long limit) {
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
                subscription.characteristic().path(), loop.now(), message, rest.isEmpty() ? null : rest));
    }

    void close() {
        silence.cancel();
        subscription.untap(this);
    }
}
