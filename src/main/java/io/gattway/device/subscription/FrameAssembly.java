package io.gattway.device.subscription;

import static java.util.Objects.requireNonNull;

import io.gattway.codec.Meaning;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.FrameJoiner;
import io.gattway.device.value.ValueCodec;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins one subscription's packets into the frames that its profile describes, once for all clients. */
final class FrameAssembly {

    private static final Meaning LOSS =
            new Meaning(null, "Some bytes were part of no whole frame that passes its check.");

    private final EventHub events;
    private final ValueCodec codec;
    private final Subscription.Owner device;
    private final Supplier<Characteristic> characteristic;
    private final Alarm pause;
    private @Nullable FrameJoiner joiner;

    /** Made for the first client that wants frames. */
    private @Nullable Topic topic;

    /** Whether bytes have been given up since the last packet, so that the next must say so. */
    private boolean hasGivenUp;

    FrameAssembly(
            Loop loop,
            EventHub events,
            ValueCodec codec,
            Subscription.Owner device,
            Supplier<Characteristic> characteristic) {
        this.events = events;
        this.codec = codec;
        this.device = device;
        this.characteristic = characteristic;
        this.pause = new Alarm(loop);
    }

    /** It carries frames in place of packets, and the subscription's other events. */
    Topic topic() {
        if (topic == null) {
            topic = Topic.secondView();
            events.markStart(topic);
        }
        return topic;
    }

    /** Gives the packet's meaning: its own, or that of the frames which it ends. */
    Meaning add(Bytes packet) {
        Characteristic source = characteristic.get();
        Frame frame = codec.frameOf(source).orElse(null);
        if (joiner != null && !joiner.frame().equals(frame)) {
            giveUp();
        }
        if (frame == null) {
            endIfOpen(source);
            return codec.decode(source, packet);
        }
        if (joiner == null) {
            joiner = new FrameJoiner(frame);
        }
        Meaning joined = publish(joiner.add(packet)).over(hasGivenUp ? LOSS : Meaning.UNKNOWN);
        hasGivenUp = false;
        if (joiner.isWaiting()) {
            pause.set(FrameJoiner.MAX_PAUSE, this::deliverHeldUp);
        } else {
            pause.cancel();
        }
        // A plug-in may join packets by itself, so it sees each.
        return codec.decodeByPlugIn(source, packet).orElse(joined);
    }

    /** What comes next may not belong to the unfinished frame. */
    void giveUp() {
        pause.cancel();
        if (joiner != null && joiner.isWaiting()) {
            publishGap();
            hasGivenUp = true;
        }
        joiner = null;
    }

    void publish(Payload payload) {
        if (topic != null) {
            events.publish(topic, payload);
        }
    }

    void end() {
        pause.cancel();
        if (topic != null) {
            events.end(topic);
            topic = null;
        }
    }

    private void deliverHeldUp() {
        Meaning late = publish(requireNonNull(joiner).remainder());
        joiner = null;
        hasGivenUp = true;
        device.decoded(characteristic.get(), late);
    }

    private void publishGap() {
        publish(new Payload.Gap(Payload.Gap.Cause.MESSAGE_INCOMPLETE, null));
    }

    private Meaning publish(List<FrameJoiner.Piece> pieces) {
        Characteristic source = characteristic.get();
        Meaning all = Meaning.UNKNOWN;
        for (FrameJoiner.Piece piece : pieces) {
            if (piece instanceof FrameJoiner.Piece.Whole whole) {
                Meaning meaning = codec.decodeFrame(source, whole.frame());
                publish(new Payload.Notification(device.address(), source.path(), whole.frame(), meaning));
                all = meaning.over(all);
            } else {
                publishGap();
                all = LOSS.over(all);
            }
        }
        return all;
    }

    private void endIfOpen(Characteristic source) {
        if (topic != null) {
            publish(new Payload.Problem(
                    device.address(),
                    source.path(),
                    ErrorCode.OPERATION_NOT_SUPPORTED,
                    "No profile gives this characteristic a frame any more.",
                    true));
            end();
        }
    }
}
