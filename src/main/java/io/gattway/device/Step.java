package io.gattway.device;

import io.gattway.codec.Format;
import io.gattway.codec.layout.Reply;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import io.gattway.gatt.WriteMode;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Something to do on a device, alone or as part of a batch. */
public sealed interface Step {

    /**
     * Reads a value.
     *
     * @param maxAge if given, the last known value will do when it is no older than this
     * @param format if given, how to decode it, whatever the attribute is
     * @param force whether to send it though the properties rule it out, or the device's setup has failed
     */
    record Read(
            AttributePath path,
            int offset,
            @Nullable Duration maxAge,
            @Nullable Format format,
            boolean force) implements Step {
        public Read(AttributePath path, int offset, @Nullable Duration maxAge, @Nullable Format format) {
            this(path, offset, maxAge, format, false);
        }

        public Read(AttributePath path) {
            this(path, 0, null, null);
        }
    }

    /**
     * Writes a value.
     *
     * @param mode absent for the best that the properties allow
     * @param latest whether a later write of this kind to the same attribute may replace it while it waits
     * @param toEncode if given, it stands in for the value, once the attribute's profile or descriptor has encoded it
     * @param force as for a read. In an exchange it holds for the subscription too.
     */
    record Write(
            AttributePath path,
            Bytes value,
            @Nullable WriteMode mode,
            int offset,
            boolean latest,
            @Nullable Chunking chunking,
            @Nullable JsonNode toEncode,
            boolean force)
            implements Step {

        public Write {
            if (chunking == null && offset + value.length() > Att.MAX_VALUE_LENGTH) {
                throw ErrorCode.VALUE_TOO_LONG.because(
                        "An attribute holds at most 512 bytes, and this value ends at byte %d. To send it as a series of writes, add chunk=auto."
                                .formatted(offset + value.length()));
            }
            if (chunking != null && offset > 0) {
                throw GattException.invalid("chunk and offset cannot be combined: each chunk is a write of its own.");
            }
            if (mode == WriteMode.COMMAND && offset > 0) {
                throw GattException.invalid("mode=command takes no offset. Use mode=request.");
            }
        }

        public Write(AttributePath path, Bytes value) {
            this(path, value, null, 0, false, null);
        }

        public Write(
                AttributePath path,
                Bytes value,
                @Nullable WriteMode mode,
                int offset,
                boolean latest,
                @Nullable Chunking chunking) {
            this(path, value, mode, offset, latest, chunking, null);
        }

        public Write(
                AttributePath path,
                Bytes value,
                @Nullable WriteMode mode,
                int offset,
                boolean latest,
                @Nullable Chunking chunking,
                @Nullable JsonNode toEncode) {
            this(path, value, mode, offset, latest, chunking, toEncode, false);
        }
    }

    /**
     * Splits a value into a series of writes.
     *
     * @param size absent for as much as one packet carries
     * @param pace the pause between two writes
     */
    record Chunking(@Nullable Integer size, Duration pace) {}

    /** Subscribes, writes, and waits for the reply. */
    record Exchange(Write request, ReplySource replyFrom, Until until) implements Step {}

    /** Where an exchange's reply arrives. */
    sealed interface ReplySource {
        record Itself() implements ReplySource {}

        /** A characteristic in the same service as the one written. */
        record Sibling(Selector selector) implements ReplySource {}

        record At(AttributePath path) implements ReplySource {}
    }

    /** What ends an exchange's reply. */
    sealed interface Until {
        record FirstPacket() implements Until {}

        record Delimiter(Bytes delimiter) implements Until {}

        record Length(int length) implements Until {}

        /** Silence for this long, after at least one packet. */
        record Quiet(Duration silence) implements Until {}

        /** A whole frame, as the characteristic's profile describes it. What comes before one is skipped. */
        record Frame() implements Until {}

        /** The same if the first packet starts such a frame, and else that packet. */
        record FrameOrPacket() implements Until {}

        /** The reply that a profile gives a command. It is not offered to users. */
        record Described(Reply reply) implements Until {}
    }

    /** A write that the device's profile spells out. */
    sealed interface Named extends Step {
        /** As for a write. */
        boolean force();
    }

    /** Sets a writable field. With {@code isPlainText}, the value is a string that is read as the field's type asks. */
    record SetField(String field, JsonNode value, boolean force, boolean isPlainText) implements Named {

        public SetField(String field, JsonNode value, boolean force) {
            this(field, value, force, false);
        }
    }

    /** Sends a command. The arguments are an object, or a lone one's bare value. */
    record Command(String name, JsonNode arguments, boolean force) implements Named {}

    /** Keeps the device and does nothing. */
    record Delay(Duration duration) implements Step {}
}
