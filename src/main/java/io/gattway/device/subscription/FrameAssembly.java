package io.gattway.device.subscription;

import io.gattway.codec.Meaning;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.FrameJoiner;
import io.gattway.device.value.ValueCodec;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import org.jspecify.annotations.Nullable;

/** Joins one subscription's packets into the frames that its profile describes, once for all clients. */
final class FrameAssembly {

    private final Loop loop;
    private final EventHub events;
    private final ValueCodec codec;
    private @Nullable FrameJoiner joiner;

    /** Made for the first client that wants frames. */
    private @Nullable Topic topic;

    FrameAssembly(Loop loop, EventHub events, ValueCodec codec) {
        this.loop = loop;
        this.events = events;
        this.codec = codec;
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
    Meaning add(DeviceAddress device, Characteristic characteristic, Bytes packet) {
        Frame frame = codec.frameOf(characteristic).orElse(null);
        if (frame == null) {
            endIfOpen(device, characteristic);
            return codec.decode(characteristic, packet);
        }
        if (joiner == null || !joiner.frame().equals(frame)) {
            dropUnfinished();
            joiner = new FrameJoiner(frame);
        }
        Meaning all = Meaning.UNKNOWN;
        for (FrameJoiner.Piece piece : joiner.add(packet, loop.ticks())) {
            if (piece instanceof FrameJoiner.Piece.Whole whole) {
                Meaning meaning = codec.decodeFrame(characteristic, whole.frame());
                publish(new Payload.Notification(device, characteristic.path(), whole.frame(), meaning));
                all = meaning.over(all);
            } else {
                publishGap();
                all = new Meaning(null, "Some bytes were part of no whole frame that passes its check.").over(all);
            }
        }
        // A plug-in may join packets by itself, so it sees each.
        return codec.decodeByPlugIn(characteristic, packet).orElse(all);
    }

    /** The halves of a frame from two links might not belong together. */
    void dropUnfinished() {
        if (joiner != null && !joiner.pending().isEmpty()) {
            publishGap();
        }
        joiner = null;
    }

    void publish(Payload payload) {
        if (topic != null) {
            events.publish(topic, payload);
        }
    }

    void end() {
        if (topic != null) {
            events.end(topic);
            topic = null;
        }
    }

    private void endIfOpen(DeviceAddress device, Characteristic characteristic) {
        joiner = null;
        if (topic != null) {
            publish(new Payload.Problem(
                    device,
                    characteristic.path(),
                    ErrorCode.OPERATION_NOT_SUPPORTED,
                    "No profile gives this characteristic a frame any more.",
                    true));
            end();
        }
    }

    private void publishGap() {
        publish(new Payload.Gap(Payload.Gap.Cause.MESSAGE_INCOMPLETE, null));
    }
}
