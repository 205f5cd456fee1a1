package io.gattway.device.operation;

import io.gattway.device.Step;
import io.gattway.device.link.LastTable;
import io.gattway.device.link.SessionSource;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.Interceptors;
import io.gattway.device.value.ValueCodec;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import java.util.Objects;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** Works out how a write is to be sent, or why it cannot be. */
public record WritePlanner(ValueCodec codec, Interceptors interceptors, LastTable tables, SessionSource link) {

    /** What fits an MTU of 512. Devices that run BlueZ 5.66 refuse writes of a full 512 bytes. */
    static final int MAX_AUTO_CHUNK = 509;

    record Plan(Attribute.Valued attribute, Bytes value, WriteMode mode, int chunkSize) {}

    /** Reads from the device what it takes to encode the value. */
    Mono<Void> learn(Turn turn, Step.Write write) {
        return write.toEncode() == null
                ? Mono.empty()
                : codec.learn(turn, turn.table().resolve(write.path()));
    }

    Plan plan(Step.Write asked, AttributeTable table, int mtu) {
        Attribute.Valued attribute = table.resolveValued(asked.path());
        // Making it anew checks the length of what has been encoded.
        Step.Write write = asked.toEncode() == null
                ? asked
                : new Step.Write(
                        asked.path(),
                        codec.encode(attribute, asked.toEncode()),
                        asked.mode(),
                        asked.offset(),
                        asked.latest(),
                        asked.chunking(),
                        null,
                        asked.force());
        interceptors.checkWrite(attribute, write.value());
        WriteMode mode = attribute instanceof Characteristic characteristic
                ? modeFor(write, characteristic)
                : modeForDescriptor(write, attribute);
        int packet = Att.payloadLength(mtu);
        Step.Chunking chunking = write.chunking();
        int chunkSize = chunking == null
                ? Math.max(1, write.value().length())
                : Objects.requireNonNullElse(chunking.size(), Math.min(packet, MAX_AUTO_CHUNK));
        if (mode == WriteMode.COMMAND && Math.min(chunkSize, write.value().length()) > packet) {
            throw ErrorCode.VALUE_TOO_LONG.because(
                    "A command carries at most %d bytes on this link. Use chunk=auto, or mode=request."
                            .formatted(packet));
        }
        return new Plan(attribute, write.value(), mode, chunkSize);
    }

    /** Whether the later write would go where the earlier one does, as far as is known while both wait. */
    boolean overwrites(Step.Write later, Step.Write earlier) {
        if (earlier.offset() != later.offset()) {
            return false;
        }
        Optional<AttributeTable> table = tables.last();
        if (table.isEmpty()) {
            return earlier.path().equals(later.path()) && earlier.mode() == later.mode();
        }
        try {
            int mtu = link.session().map(session -> session.link().mtu()).orElse(Integer.MAX_VALUE);
            return plan(later, table.get(), mtu).attribute().equals(table.get().resolve(earlier.path()));
        } catch (RuntimeException refused) {
            // A write that is going to be refused must not displace a good one.
            return false;
        }
    }

    private static WriteMode modeFor(Step.Write write, Characteristic characteristic) {
        WriteMode mode = write.mode();
        if (write.force()) {
            boolean takesOnlyCommands =
                    characteristic.has(Property.WRITE_WITHOUT_RESPONSE) && !characteristic.has(Property.WRITE);
            // A request is the safer guess, as the device answers it.
            return Objects.requireNonNullElse(
                    mode, takesOnlyCommands && write.offset() == 0 ? WriteMode.COMMAND : WriteMode.REQUEST);
        }
        if (mode != null) {
            characteristic.require("mode=" + Text.of(mode), mode.property());
            return mode;
        }
        if (write.offset() > 0) {
            characteristic.require("writes at an offset", Property.WRITE);
        }
        characteristic.require("writes", Property.WRITE, Property.WRITE_WITHOUT_RESPONSE);
        return characteristic.has(Property.WRITE) ? WriteMode.REQUEST : WriteMode.COMMAND;
    }

    private static WriteMode modeForDescriptor(Step.Write write, Attribute descriptor) {
        if (descriptor.uuid().equals(BleUuid.CLIENT_CONFIGURATION)) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED.because(
                    "The gateway writes descriptor 2902 itself. Open the characteristic's /notifications instead.");
        }
        if (write.mode() != null && write.mode() != WriteMode.REQUEST) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED.because("A descriptor takes mode=request only.");
        }
        return WriteMode.REQUEST;
    }
}
