package io.gattway.radio.sim.update;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.time.Duration.ofMillis;

import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.gatt.Bytes;
import io.gattway.radio.sim.update.DfuObjects.Progress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** The control point and the packet characteristic of Nordic's bootloader, from one reset to the next. */
final class DfuBootloader {

    private static final int CREATE = 0x01;
    private static final int SET_RECEIPTS = 0x02;
    private static final int CHECKSUM = 0x03;
    private static final int EXECUTE = 0x04;
    private static final int SELECT = 0x06;
    private static final int ABORT = 0x0c;
    private static final byte RESPONSE = 0x60;

    private static final int COMMAND = 1;
    private static final int DATA = 2;

    /** So many packets can wait for the flash: enough for a page, but only if they are of the largest size. */
    private static final int PACKET_BUFFERS = 17;

    /** Writing its settings, between the last response and the reset. */
    private static final Duration SAVING = ofMillis(200);

    private final NordicDfuSpec spec;
    private final Board board;
    private final DfuObjects objects;
    private final Disposable.Swap inactivity = Disposables.swap();
    private final Disposable.Swap erase = Disposables.swap();

    private int selected = COMMAND;
    private int receiptEvery;
    private int sinceReceipt;
    private boolean erasing;
    private int packetsWaiting;
    private boolean executeWaiting;
    private boolean installedSoftDevice;

    DfuBootloader(NordicDfuSpec spec, Board board, DfuObjects objects, Duration patience) {
        this.spec = spec;
        this.board = board;
        this.objects = objects;
        resetIfIdleFor(patience);
    }

    boolean hasInstalledSoftDevice() {
        return installedSoftDevice;
    }

    boolean expectsFirmware() {
        return selected == DATA;
    }

    void control(Bytes value) {
        // The real one does not check a request's length either.
        ByteBuffer request = ByteBuffer.wrap(Arrays.copyOf(value.toArray(), 6)).order(LITTLE_ENDIAN);
        int opcode = Byte.toUnsignedInt(request.get(0));
        switch (opcode) {
            case SELECT, CREATE -> {
                selected = request.get(1);
                onObject(opcode, Integer.toUnsignedLong(request.getInt(2)));
            }
            case CHECKSUM, EXECUTE -> onObject(opcode, 0);
            case SET_RECEIPTS -> {
                receiptEvery = request.getChar(1);
                sinceReceipt = 0;
                respond(opcode, DfuResult.SUCCESS);
            }
            case ABORT -> board.after(Duration.ZERO, board::reset);
            default -> respond(opcode, DfuResult.OPCODE_NOT_SUPPORTED);
        }
    }

    /** A packet's failure is heard only if a receipt is due for it. */
    void packet(Bytes value) {
        if (erasing && ++packetsWaiting > PACKET_BUFFERS) {
            return;
        }
        DfuResult result = switch (selected) {
            case COMMAND -> objects.writeCommand(value);
            case DATA -> objects.writeData(value);
            default -> DfuResult.INVALID_OBJECT;
        };
        if (receiptEvery > 0 && ++sinceReceipt == receiptEvery) {
            sinceReceipt = 0;
            if (result == DfuResult.SUCCESS) {
                checksum();
            } else {
                respond(CHECKSUM, result);
            }
        }
    }

    private void onObject(int opcode, long size) {
        if (selected != COMMAND && selected != DATA) {
            respond(opcode, DfuResult.INVALID_OBJECT);
            return;
        }
        switch (opcode) {
            case SELECT -> select();
            case CREATE -> create(size);
            case CHECKSUM -> checksum();
            default -> execute();
        }
    }

    private void select() {
        Progress progress = progress();
        int most = selected == COMMAND ? DfuObjects.MAX_COMMAND_SIZE : DfuObjects.PAGE_SIZE;
        respond(SELECT, DfuResult.SUCCESS, most, progress.offset(), progress.crc());
    }

    private void checksum() {
        Progress progress = progress();
        respond(CHECKSUM, DfuResult.SUCCESS, progress.offset(), progress.crc());
    }

    private Progress progress() {
        return selected == COMMAND ? objects.commandProgress() : objects.dataProgress();
    }

    private void create(long size) {
        sinceReceipt = 0;
        if (selected == COMMAND) {
            resetIfIdleFor(spec.inactivityTimeout());
            respond(CREATE, objects.createCommand(size));
            return;
        }
        DfuResult result = objects.createData(size);
        if (result == DfuResult.SUCCESS) {
            erasing = true;
            packetsWaiting = 0;
            erase.update(board.after(spec.eraseTime(), this::erased));
        }
        respond(CREATE, result);
    }

    private void erased() {
        erasing = false;
        if (executeWaiting) {
            executeWaiting = false;
            finishExecute();
        }
    }

    private void execute() {
        DfuResult result = selected == COMMAND ? objects.executeCommand() : objects.executeData();
        if (selected == COMMAND || result != DfuResult.SUCCESS) {
            respond(EXECUTE, result);
            return;
        }
        resetIfIdleFor(spec.inactivityTimeout());
        executeWaiting = erasing;
        if (!erasing) {
            finishExecute();
        }
    }

    /** After the last object it resets, whether the firmware was good or not. */
    private void finishExecute() {
        Optional<InitCommand> completed = objects.completed();
        DfuResult result = completed.map(objects::install).orElse(DfuResult.SUCCESS);
        respond(EXECUTE, result);
        completed.ifPresent(init -> {
            installedSoftDevice = result == DfuResult.SUCCESS && init.hasSoftDevice();
            board.after(SAVING, board::reset);
        });
    }

    private void resetIfIdleFor(Duration patience) {
        inactivity.update(board.after(patience, board::reset));
    }

    private void respond(int opcode, DfuResult result, int... numbers) {
        ByteBuffer tail = ByteBuffer.allocate(4 * numbers.length).order(LITTLE_ENDIAN);
        tail.asIntBuffer().put(numbers);
        board.send(
                NordicDfuSpec.CONTROL_POINT,
                Bytes.of(RESPONSE, (byte) opcode).concat(result.code()).concat(Bytes.of(tail.array())));
    }
}
