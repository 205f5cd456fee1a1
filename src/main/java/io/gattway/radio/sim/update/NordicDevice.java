package io.gattway.radio.sim.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.gatt.Att;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An application of the nRF5 SDK with the buttonless service, and the choice between it and the bootloader. */
final class NordicDevice implements Updatable {

    private static final int ENTER_BOOTLOADER = 0x01;
    private static final int SET_NAME = 0x02;
    private static final byte RESPONSE = 0x20;

    private static final int SUCCESS = 0x01;
    private static final int NOT_SUPPORTED = 0x02;
    private static final int NAME_INVALID = 0x05;
    private static final int BUSY = 0x06;

    private static final int NOT_SUBSCRIBED = 0xfd;
    private static final int MAX_NAME_LENGTH = 20;
    private static final Duration SAVING_NAME = ofMillis(20);
    private static final Duration SHUTDOWN = ofMillis(100);

    /** How long it waits for an application to follow a new SoftDevice, if the old one can still run. */
    private static final Duration CONTINUATION = ofSeconds(10);

    private final NordicDfuSpec spec;
    private final Board board;
    private final NordicFlash flash;
    private final DfuObjects objects;
    private @Nullable DfuBootloader bootloader;
    private String name = NordicDfuSpec.DEFAULT_NAME;
    private boolean savingName;
    private boolean entering;
    private long bytesReceived;

    NordicDevice(NordicDfuSpec spec, Board board) {
        this.spec = spec;
        this.board = board;
        this.flash = new NordicFlash(spec);
        this.objects = new DfuObjects(spec, flash);
    }

    @Override
    public void boot() {
        boolean hasApplication = !flash.application().isEmpty();
        boolean expectsMore = hasApplication && bootloader != null && bootloader.hasInstalledSoftDevice();
        objects.afterReset();
        if (entering || expectsMore || !hasApplication) {
            bootloader = new DfuBootloader(spec, board, objects, expectsMore ? CONTINUATION : spec.inactivityTimeout());
            board.runBootloader(name);
        } else {
            bootloader = null;
            board.runApplication(flash.application(), Long.toString(flash.version()));
        }
        name = NordicDfuSpec.DEFAULT_NAME;
        entering = false;
        savingName = false;
    }

    @Override
    public boolean handles(BleUuid characteristic) {
        return bootloader == null
                ? characteristic.equals(spec.entry())
                : characteristic.equals(NordicDfuSpec.CONTROL_POINT) || characteristic.equals(NordicDfuSpec.PACKET);
    }

    @Override
    public void write(BleUuid characteristic, Bytes value) {
        if (bootloader != null && characteristic.equals(NordicDfuSpec.PACKET)) {
            bytesReceived += bootloader.expectsFirmware() ? value.length() : 0;
            bootloader.packet(value);
        } else if (!board.isSubscribed(characteristic)) {
            throw Att.refusal(NOT_SUBSCRIBED);
        } else if (bootloader != null) {
            bootloader.control(value);
        } else {
            buttonless(value);
        }
    }

    @Override
    public List<Bytes> runningImages() {
        return flash.parts();
    }

    @Override
    public boolean isConfirmed() {
        return true;
    }

    @Override
    public long bytesReceived() {
        return bytesReceived;
    }

    private void buttonless(Bytes request) {
        int opcode = request.isEmpty() ? 0 : request.at(0);
        if (savingName) {
            respond(opcode, BUSY);
        } else if (opcode == ENTER_BOOTLOADER) {
            enterBootloader();
        } else if (opcode == SET_NAME && spec.setName() && !spec.bonded()) {
            setName(request.from(1));
        } else {
            respond(opcode, NOT_SUPPORTED);
        }
    }

    private void enterBootloader() {
        entering = true;
        if (spec.replyOnEntry()) {
            respond(ENTER_BOOTLOADER, SUCCESS);
        }
        board.after(spec.replyOnEntry() ? SHUTDOWN : Duration.ZERO, board::reset);
    }

    private void setName(Bytes counted) {
        int length = counted.isEmpty() ? 0 : counted.at(0);
        if (length == 0 || length > MAX_NAME_LENGTH || length >= counted.length()) {
            respond(SET_NAME, NAME_INVALID);
            return;
        }
        savingName = true;
        board.after(SAVING_NAME, () -> {
            savingName = false;
            name = new String(counted.slice(1, 1 + length).toArray(), UTF_8);
            respond(SET_NAME, SUCCESS);
        });
    }

    private void respond(int opcode, int status) {
        board.send(spec.entry(), Bytes.of(RESPONSE, (byte) opcode, (byte) status));
    }
}
