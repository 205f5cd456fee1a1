package io.gattway.radio.sim.update;

import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The init packet and the firmware, as far as Nordic's bootloader has received them. Both outlast a link. */
final class DfuObjects {

    static final int MAX_COMMAND_SIZE = 512;
    static final int PAGE_SIZE = 4096;

    private static final int WORD = 4;

    /** How many bytes there are, and their CRC-32. */
    record Progress(int offset, int crc) {
        static Progress of(ByteBuffer written) {
            var crc = new CRC32();
            crc.update(written.array(), written.arrayOffset(), written.position());
            return new Progress(written.position(), (int) crc.getValue());
        }
    }

    private final NordicDfuSpec spec;
    private final NordicFlash flash;
    private ByteBuffer command = ByteBuffer.allocate(0);
    private @Nullable InitCommand accepted;

    /** Its limit is the end of the current object. */
    private ByteBuffer data = ByteBuffer.allocate(0);

    private int executed;

    DfuObjects(NordicDfuSpec spec, NordicFlash flash) {
        this.spec = spec;
        this.flash = flash;
    }

    /** By default, only an accepted init packet is saved in flash. */
    void afterReset() {
        if (accepted == null) {
            clear();
        }
        data.limit(0);
        executed = 0;
    }

    Progress commandProgress() {
        return Progress.of(command);
    }

    Progress dataProgress() {
        return Progress.of(data);
    }

    DfuResult createCommand(long size) {
        if (size == 0) {
            return DfuResult.INVALID_PARAMETER;
        }
        if (size > MAX_COMMAND_SIZE) {
            return DfuResult.INSUFFICIENT_RESOURCES;
        }
        clear();
        command = ByteBuffer.allocate((int) size);
        return DfuResult.SUCCESS;
    }

    DfuResult writeCommand(Bytes packet) {
        return append(command, packet);
    }

    DfuResult executeCommand() {
        if (command.hasRemaining()) {
            return DfuResult.NOT_PERMITTED;
        }
        if (accepted != null) {
            return DfuResult.SUCCESS;
        }
        Optional<InitCommand> init = InitCommand.decode(Bytes.of(command.array()));
        if (init.isEmpty()) {
            return DfuResult.INVALID_OBJECT;
        }
        DfuResult result = flash.check(init.get());
        if (result == DfuResult.SUCCESS) {
            accepted = init.get();
            data = ByteBuffer.allocate((int) accepted.size()).limit(0);
        } else {
            clear();
        }
        return result;
    }

    /** Whatever has come since the last execute is dropped. */
    DfuResult createData(long size) {
        if (accepted == null) {
            return DfuResult.NOT_PERMITTED;
        }
        if (size == 0 || (size % PAGE_SIZE != 0 && executed + size != data.capacity())) {
            return DfuResult.INVALID_PARAMETER;
        }
        if (size > PAGE_SIZE) {
            return DfuResult.INSUFFICIENT_RESOURCES;
        }
        if (executed + size > data.capacity()) {
            return DfuResult.NOT_PERMITTED;
        }
        data.position(executed).limit(executed + (int) size);
        return DfuResult.SUCCESS;
    }

    DfuResult writeData(Bytes packet) {
        if (accepted == null) {
            return DfuResult.NOT_PERMITTED;
        }
        // Flash takes whole words, and only the checksum shows that it has refused a packet.
        boolean isRefusedByFlash = packet.length() % WORD != 0
                && packet.length() <= data.remaining()
                && data.position() + packet.length() != data.capacity();
        return isRefusedByFlash ? DfuResult.SUCCESS : append(data, packet);
    }

    DfuResult executeData() {
        if (accepted == null || data.hasRemaining() || (data.position() == executed && !spec.repeatedExecute())) {
            return DfuResult.NOT_PERMITTED;
        }
        executed = data.position();
        return DfuResult.SUCCESS;
    }

    /** The init command, once all its firmware has been executed. */
    Optional<InitCommand> completed() {
        return Optional.ofNullable(accepted).filter(init -> executed == data.capacity());
    }

    DfuResult install(InitCommand init) {
        Bytes firmware = Bytes.of(data.array());
        clear();
        return flash.install(init, firmware);
    }

    private void clear() {
        command = ByteBuffer.allocate(0);
        data = ByteBuffer.allocate(0);
        accepted = null;
        executed = 0;
    }

    private static DfuResult append(ByteBuffer object, Bytes packet) {
        if (packet.length() > object.remaining()) {
            return DfuResult.INVALID_PARAMETER;
        }
        object.put(packet.toArray());
        return DfuResult.SUCCESS;
    }
}
