package io.gattway.radio.sim.update;

import static java.time.Duration.ofMillis;

import io.gattway.devicefile.SmpSpec;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A Zephyr application with MCUmgr's OS and image groups, started by MCUboot. */
final class SmpDevice implements Updatable {

    /** Time for the reply to leave. */
    private static final Duration RESET_DELAY = ofMillis(250);

    private static final int OS_GROUP = 0;
    private static final int RESET = 5;
    private static final int PARAMETERS = 6;
    private static final int BOOTLOADER_INFO = 8;

    private static final int IMAGE_GROUP = 1;
    private static final int STATE = 0;
    private static final int UPLOAD = 1;
    private static final int ERASE = 5;

    private final SmpSpec spec;
    private final Board board;
    private final List<Slots> images;
    private final ImageStates states;
    private final ImageUploads uploads;
    private SmpTransport transport;

    SmpDevice(SmpSpec spec, Board board) {
        this.spec = spec;
        this.board = board;
        this.images = IntStream.range(0, spec.images())
                .mapToObj(number -> new Slots(spec, number))
                .toList();
        this.states = new ImageStates(spec, images);
        this.uploads = new ImageUploads(spec, images);
        this.transport = new SmpTransport(spec, board, this::run);
    }

    @Override
    public void boot() {
        transport = new SmpTransport(spec, board, this::run);
        uploads.forget();
        images.forEach(Slots::boot);
        McubootImage application = images.get(0).running();
        board.runApplication(application.content(), application.version().toString());
    }

    @Override
    public boolean handles(BleUuid characteristic) {
        return characteristic.equals(SmpSpec.CHARACTERISTIC);
    }

    @Override
    public void write(BleUuid characteristic, Bytes value) {
        transport.receive(value);
    }

    @Override
    public void clientLeft() {
        transport.clientLeft();
    }

    @Override
    public List<Bytes> runningImages() {
        return images.stream().map(slots -> slots.running().content()).toList();
    }

    @Override
    public boolean isConfirmed() {
        return images.stream().noneMatch(slots -> slots.swap() == Slots.Swap.REVERT);
    }

    @Override
    public long bytesReceived() {
        return uploads.bytesReceived();
    }

    private SmpReply run(boolean isWrite, int group, int command, Bytes payload) {
        if (group == IMAGE_GROUP && command == STATE) {
            return isWrite ? states.write(SmpBody.decode(payload)) : states.read();
        }
        if (group == IMAGE_GROUP && command == UPLOAD && isWrite) {
            return uploads.upload(SmpBody.decode(payload));
        }
        if (group == IMAGE_GROUP && command == ERASE && isWrite) {
            return uploads.erase(SmpBody.decode(payload));
        }
        if (group == OS_GROUP && command == RESET && isWrite) {
            board.after(RESET_DELAY, board::reset);
            return SmpReply.atOnce(Map.of());
        }
        if (group == OS_GROUP && command == PARAMETERS && !isWrite && spec.parameters()) {
            return SmpReply.atOnce(Map.of("buf_size", spec.bufferSize(), "buf_count", spec.bufferCount()));
        }
        if (group == OS_GROUP && command == BOOTLOADER_INFO && !isWrite && spec.bootloaderInfo()) {
            return SmpReply.atOnce(bootloaderInfo(SmpBody.decode(payload).text("query")));
        }
        throw SmpError.NOT_SUPPORTED.refusal();
    }

    private Map<String, ?> bootloaderInfo(Optional<String> query) {
        if (query.isEmpty()) {
            return Map.of("bootloader", "MCUboot");
        }
        if (!query.get().equals("mode")) {
            throw SmpError.NO_ANSWER.refusal();
        }
        int mode = switch (spec.mode()) {
            case OVERWRITE -> 2;
            case SWAP -> 3;
            case DIRECT_XIP -> 4;
        };
        return spec.preventDowngrade() ? Map.of("mode", mode, "no-downgrade", true) : Map.of("mode", mode);
    }
}
